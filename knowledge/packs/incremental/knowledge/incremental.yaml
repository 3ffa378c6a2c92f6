sources:
  itrc-2012:
    short: ITRC 2012
    citation: >-
      Interstate Technology & Regulatory Council (February 2012). Incremental Sampling Methodology, ISM-1: excerpts of
      sections 4, 4.2.2.2, 4.3.4.1 and 8.5.4.6.
  itrc-calculator-2020:
    short: ITRC's calculator, 2020
    citation: ISM Calculator, version 3.0 (August 2020), for use with ITRC's update of 2020; its instructions, notes 2 and 3.
facts:
  incremental.increments: {type: integer, at_least: 2, at_most: 1000, label: increments in each replicate}
  incremental.replicates: {type: integer, at_least: 1, at_most: 100, label: replicates in each decision unit}
  incremental.cv: {type: number, result: true, label: coefficient of variation of single increments}
thresholds:
  usual_increments: {value: 30, source: sondage, because: A default that mixes well and is seldom too few; no minimum of ITRC's.}
  usual_replicates: {value: 3, source: sondage, because: Two replicates show their error so badly that hardly anything passes.}
  variable_increments: {value: 1.5, source: itrc-calculator-2020, because: From this coefficient of variation Chebyshev's limit is advised.}
  skew_base: {value: 0, source: itrc-2012, section: 4.2.2.2, because: "Chebyshev's limit is the plain one of section 4.2.2.2, without Sondage's allowance for skew."}
  skew_growth: {value: 0, source: itrc-2012, section: 4.2.2.2, because: It belongs to the same fit as the base of the skew.}
libraries:
  substance_lists:
    entries:
      # Sondage's own suggestion, of substances that stand mixing and drying. The method names none.
      incremental: [arsenic, cadmium, chromium, copper, lead, nickel, zinc]
