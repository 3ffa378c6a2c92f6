# The words by which a laboratory's table is understood. They are Sondage's own collection, from real deliveries and the
# field names of EQuIS and ESdat. Letter case, spaces and punctuation do not count, except in marks. To add words, add
# an entry under a name of your own; where two entries have a word, yours holds.
types:
  words: {type: list, of: {type: text}}
  column_role:
    type: choice
    choices:
      sample: our name of the sample
      client-sample: our name of the sample, beside the laboratory's
      laboratory-sample: the laboratory's name of the sample
      location: the name of the place
      parent: the sample of which this is a duplicate
      substance: what was measured
      cas: its CAS number
      result: the number
      as-reported: the result again, as text
      unit: the unit of the result
      basis: dry or wet weight
      qualifier: marks such as < and U
      detected: yes if the substance was detected
      under-limit: yes if it was not
      reporting-limit: the limit under which results are not reported
      detection-limit: the limit of the method
      limit-unit: the unit of those limits
      reportable: yes if this is the result to use
      excluded: yes if it is not
      dilution: the dilution factor
      fraction: total, dissolved or leached
      kind: ordinary sample, duplicate, blank, spike or surrogate
      duplicate: yes for a field duplicate, or the number of a determination
      matrix: soil, sediment or water
      layer: the depth or the horizon
      top: the top of the layer
      bottom: its bottom
      depth-unit: the unit of the depths
      date: when the sample was taken
      remark: free text
      design: a column of Sondage's own
      other: something that does not bear on the result
      unclear: something that may bear on it, in a way that the name does not tell
      ignore: to be taken out of the table
  mark_meaning:
    type: choice
    choices:
      measured: the number counts as it is
      under-limit: the substance was not detected, and the number is the limit
      either: not detected if the number is a detection limit of the table, and else measured
      over-range: the number may be too low; a diluted analysis goes before it
      rejected: there is no usable result
      unclear: laboratories use it for different things
  sample_kind:
    type: choice
    choices:
      sample: an ordinary sample
      field-duplicate: a second sample from the same place
      laboratory-duplicate: a second analysis of a sample, as the laboratory's check
      blank: clean material, to show contamination
      spike: a sample with a known amount added
      surrogate: an added compound that checks the extraction
      control: a reference material, or another check
      water: a sample of water
      other: no sample of this survey

libraries:
  columns:
    of: {type: record, required: [role, words], fields: {role: {type: column_role}, words: {type: words}}}
    entries:
      sample:
        role: sample
        words: [sample, id, sample id, sample name, sample no, sample nr, sample number, sample ref, sample reference,
          sample identification, sample description, sample label, sys sample code, sampid, name, code, "no", nr, number,
          nummer, naam, monster, monster id, monster nr, monsternummer, monstercode, monsternaam, monsteromschrijving,
          mengmonster, monster lokaal id, activity identifier, probe, probennummer, proben nr, probenbezeichnung, echantillon, core, core id, core no, core name, core number, sample code]
      client-sample:
        role: client-sample
        words: [client sample id, client id, client sample, client sample name, client sample ref, client reference,
          client ref, customer sample id, customer id, customer reference, field id, field sample id, your reference,
          your ref, your sample id, uw monsteromschrijving, uw referentie, uw monsternaam]
      laboratory-sample:
        role: laboratory-sample
        words: [lab, lab id, lab no, lab nr, lab number, lab code, lab sample, lab sample id, lab sample no, lab sample number,
          labsampid, lab ref, laboratory id, laboratory sample id, laboratory number, labnummer, analysenummer]
      location:
        role: location
        words: [point, point id, point no, point nr, point name, point number, point code, site, site id, site no, site name,
          site code, station, station id, station no, station name, station code, location, location id, location name,
          location code, loc id, loc name, sys loc code, sample point, sample point name, sample location, borehole,
          monitoring location identifier, meetpunt, meetpunt id, meetpuntcode, meetpuntnaam, locatie, locatiecode, locatienaam, boring, boring nr, boringnummer]
      parent: {role: parent, words: [parent, parent sample, parent sample code, parent sample id, duplicate of]}
      substance:
        role: substance
        words: [compound, compound name, compound code, parameter, parameters, parameter name, parameter code, parameternaam,
          parameter omschrijving, param, parlabel, analyte, analytes, analyte name, analyte code, substance, substance name,
          substance code, element, element name, element code, determinand, determinand name, determinand code, variable,
          variable name, variable code, component, component name, component code, componentnaam, chemical, chemical name,
          chemical code, chem name, original chem name, constituent, characteristic name, stof, stofnaam, stofcode, analyse,
          bepaling, parametre]
      cas: {role: cas, words: [cas, cas no, cas nr, cas rn, cas number, cas nummer, chem code]}
      result:
        role: result
        words: [value, result, results, result value, result numeric, numeric result, numeric value, measured value,
          measured result, measured concentration, concentration, concentration value, conc, conc value, final result,
          report result value, result measure value, parval, waarde, meetwaarde, numerieke waarde, resultaat, gehalte,
          messwert, ergebnis, meetw]
      as-reported:
        role: as-reported
        words: [result text, text result, report result text, reported, as reported, char, orig, original, raw, text, txt,
          alfanumerieke waarde]
      unit:
        role: unit
        words: [unit, units, uom, unit of measure, result unit, result units, parameter unit, parameter units,
          report result unit, result measure unit code, result measure measure unit code, eenheid, eenheid code, einheit, unite]
      basis:
        role: basis
        words: [basis, weight basis, result basis, reporting basis, result weight basis text, wet dry, dry wet, hoedanigheid,
          hoedanigheid code, bezug]
      qualifier:
        role: qualifier
        words: [qualifier, qualifiers, qual, quals, q, lq, vq, flag, flags, lab flag, result flag, data flag, qa flag, qc flag,
          lab qual, lab qualifier, lab qualifiers, validator qualifiers, validation qualifier, interpreted qualifiers,
          data qualifier, final qualifier, qa qualifier, result qualifier, result letter, remark code, rmk, prefix, operator,
          sign, symbol, modifier, relation, parvq, measure qualifier code, result detection condition text, limietsymbool,
          teken, vlag, kwalificatie, result sign, res qual code]
      detected: {role: detected, words: [detect, detected, detect flag, det flag, det, detection flag, is detected, hit, d, quantified, detection]}
      under-limit:
        role: under-limit
        words: [censored, censor, cens, cen, is censored, nd, nd flag, is nd, non detect, nondetects, not detected, bdl, lt,
          less than, below limit, below lod, below loq, below dl, below detection, below detection limit, under limit]
      reporting-limit:
        role: reporting-limit
        words: [reporting limit, report limit, reporting detection limit, report result limit, limit of reporting, rl, rdl, mrl,
          lor, loq, eql, pql, repdl, quantitation limit, quantification limit, rapportagegrens, rg, bepalingsgrens,
          bestimmungsgrenze, bg, lq, detection quantitation limit measure measure value]
      detection-limit:
        role: detection-limit
        words: [detection limit, method detection limit, limit of detection, det limit, mdl, lod, dl, labdl, detectielimiet,
          detectiegrens, aantoonbaarheidsgrens, nachweisgrenze, nwg]
      limit-unit:
        role: limit-unit
        words: [detection limit unit, detection limit units, eql units, limit unit, rl units, mdl units, lor units,
          detection quantitation limit measure measure unit code]
      reportable: {role: reportable, words: [reportable, reportable result, valid, usable, accepted, use, best result]}
      excluded: {role: excluded, words: [exclude, excluded, rejected, invalid]}
      dilution: {role: dilution, words: [dilution, dilution factor, dil factor, dilfac, dil, df, verdunning, verdunningsfactor]}
      fraction: {role: fraction, words: [fraction, total or dissolved, total or filtered, result sample fraction text, fractie]}
      kind:
        role: kind
        words: [sample type, sample type code, samp type, qc, qc type, qc code, qa qc, qaqc type, result type, result type code,
          analyte type, activity type code, sacode, probenart, monstertype, soort monster]
      duplicate: {role: duplicate, words: [duplicate, dup, is duplicate, field duplicate, replicate, rep, repeat, determination, duplo, herhaling]}
      matrix: {role: matrix, words: [matrix, matrix type, matrix code, sample matrix, sample matrix code, medium, media, compartiment]}
      layer:
        role: layer
        words: [layer, depth, depths, sample depth, sampling depth, soil depth, depth interval, depth range, interval, horizon,
          soil layer, laag, bodemlaag, diepte, monsterdiepte, traject, dieptetraject, tiefe,
          entnahmetiefe, profondeur, ft bgs, m bgl, m mv]
      top:
        role: top
        words: [top, from, upper, depth from, from depth, top depth, depth top, start depth, upper depth, min depth, depth min,
          sample top, sample depth from, sample depth interval top, van, diepte van, begindiepte, bovenkant]
      bottom:
        role: bottom
        words: [bottom, base, to, lower, depth to, to depth, bottom depth, base depth, depth bottom, end depth, lower depth,
          max depth, depth max, sample bottom, sample depth to, sample depth interval bottom, tot, diepte tot, einddiepte, onderkant]
      depth-unit: {role: depth-unit, words: [depth unit, depth units, sample depth unit, sample depth interval unit]}
      date:
        role: date
        words: [date, sample date, sampling date, date sampled, sampled, sampled date, sampled date time, sample date time,
          sampling date time, collection date, date collected, year, sample year, sampling year, datum, monsterdatum,
          datum monstername, monsternamedatum, bemonsteringsdatum, jaar]
      remark:
        role: remark
        words: [note, notes, remark, remarks, comment, comments, lab comment, lab comments, result comment, opmerking,
          opmerkingen, bemerkung, bemerkungen, commentaire, remarque]
      design:
        role: design
        words: [stratum, draw, composite, weight, domain, status, reserve, cores, to measure, top layer, top layer share,
          sampled depth, bed changed, disturbed, plan, in class]
      other:
        role: other
        words: [analysis date, analysis time, analysed date, analyzed date, date analysed, date analyzed, prep date, prep time,
          extraction date, date received, sample time, batch, batch id, sample delivery group, test type, run, run number,
          recovery, rpd, idl, uncertainty, parameter qualifier, sample type qualifier, validation level, validated yn,
          parameter filtered, column number, analysedatum, analyst, instrument, mu, measurement uncertainty, error, gssd,
          detection quantitation limit type name]
      unclear: {role: unclear, words: [multiplier, multiplication factor, scale factor, code remarque, rqana, statistical base code]}

  # A column that has one of these words in its name, and only a few short codes in its cells, is not passed over.
  telling_words:
    of: {type: words}
    entries:
      columns: [lod, loq, lor, dl, mdl, rl, nd, bdl, cens, censored, censoring, detect, detected, detection, flag, qual,
        qualifier, reject, rejected, exclude, excluded, basis, unit, units, dry, wet, corrected, bg, lq, kwaliteitsoordeel]
      remarks: [not detected, non detect, below detection, detection limit, reporting limit, less than, lod, loq, lor, bdl,
        niet aangetoond, rapportagegrens, detectiegrens, nicht nachweisbar, bestimmungsgrenze,
        calibration, over range, greater than]
      # In a remark or comment: that the result is not to be used, unless a denial stands just before the word.
      void: [rejected, reject, invalid, invalidated, not valid, void, voided, unusable, not usable, unreliable, not reliable,
        do not use, not be used, do not report, not reportable, withdrawn, retracted, cancelled, canceled, superseded,
        disregard, erroneous, failed, qc fail, qc fails, qc failure, afgekeurd, ongeldig, vervallen, onbetrouwbaar,
        niet gebruiken, ungultig, verworfen, invalide, rejete]
      denials: [not, "no", never, none, nothing, non, niet, geen, nicht, pas]
      # A column with such a word in its name holds remarks.
      remarking: [remark, remarks, comment, comments, note, notes, opmerking, opmerkingen]
      # In a column for the matrix: neither soil nor sediment.
      foreign: [tissue, biota, fish, plant, vegetation, air, gas, vapour, vapor, wipe, paint, extract, pore water, soil water]
      # Beside the name of a substance: it was analysed again.
      again: [rerun, reanalysis, reanalysed, reanalyzed, retest, recheck, repeat, repeated, revised, corrected, confirmation,
        reextraction, dilution, diluted, heranalyse, herhaling, nachmessung, wiederholung]
      # Beside the name of a substance: it is another compound.
      derived: [epoxide, aldehyde, ketone, sulfate, sulphate, sulfone, sulfoxide, oxide, oxon, methyl, ethyl]
      # Numbers that describe the place. They are not screened as compounds, and make no group of samples.
      places: [dist, distance, afstand, elev, elevation, altitude, height, hoogte, depth, diepte, waterdiepte, slope, fetch,
        km, chainage]
      # A column of earlier measurements with such a name dates the samples, if it holds years.
      campaigns: [campaign, survey, round, period, season, year, yr, campagne, meetcampagne, ronde, meetronde, jaar, meetjaar]
      # In a title, footnote or comment: that the results are not of dry matter; and that a mark or a style means a limit,
      # unless it also says that the number stands.
      wet: [wet weight, wet wt, wet basis, fresh weight, as received, not corrected, nat gewicht, versgewicht,
        originalsubstanz, frischmasse, produit brut, matiere brute]
      under: [not detected, non detect, below, less than, under, undetected, kleiner, niet aangetoond, nicht nachweisbar]
      standing: [estimated, estimate, between, above, exceed, exceeds, exceedance, blank]
      styles: [italic, italics, bold, shaded, grey, gray, red, blue, underlined, highlighted, brackets, cursief, kursiv]
      # A title or footnote gives the unit of all results only if it has no other words than these.
      general: [all, alle, tous, the, les, result, results, resultaten, resultats, ergebnisse, value, values, waarden, werte,
        concentration, concentrations, gehalten, data, unit, units, eenheid, are, is, in, en, given, reported, expressed,
        stated, shown, as, "on", a, an, of, unless, otherwise, noted, note, notes, dry, weight, wt, matter, basis, ds, dw, ts]

  marks:
    of:
      type: record
      required: [means, marks]
      fields: {means: {type: mark_meaning}, marks: {type: words}, because: {type: text}}
    entries:
      not-detected:
        means: under-limit
        marks: ["<", "<=", "≤", U, ND, N.D., NN, N.N., LT, BDL, BQL, BRL, BLD, BLQ, <LOD, <LOQ, <LOR, <DL, <MDL, <RL, <RG,
          <BG, <LQ, <LD, <NWG, not detected, non-detect, nondetect, undetected, below detection limit, below reporting limit, less than, niet aangetoond]
      plain: {means: measured, marks: ["=", EQ, OK, detect, detected, D], because: A dilution is already allowed for in the result.}
      estimated:
        means: measured
        marks: [J, J+, J-, NJ, P, I, M, H, "*", estimated]
        because: The laboratory is less sure of the number, which is still its best estimate.
      not-detected-or-presumed:
        means: either
        marks: ["N", LOQ, LOD, LOR, RL, MDL]
        because: Some write N for not detected, and others for a doubtful identity or recovery.
      also-in-the-blank:
        means: measured
        marks: [B]
        because: The number may be too high, and nothing is subtracted.
      above-calibration:
        means: over-range
        marks: [E]
        because: The instrument's response flattens above its range.
      rejected: {means: rejected, marks: [R, rejected, NS, NR, not sampled, not reported]}
      unclear:
        means: unclear
        marks: [">", ">=", "≥", BD, MD, IN, DNR]
        because: A lower bound is no value, and the others would pass for a run of harmless letters.

  # `codes` count in a column for the kind of sample, and in a name only where it cannot be that of an ordinary sample.
  # `words` count anywhere.
  sample_kinds:
    of:
      type: record
      required: [kind]
      fields: {kind: {type: sample_kind}, codes: {type: words}, words: {type: words}}
    entries:
      sample:
        kind: sample
        codes: ["N", normal, regular, REG, routine, primary, original, sample, field sample, FS, SA, CS, TRG, target, TIC, grab,
          composite, discrete, field, monster, sample routine]
      field-duplicate:
        kind: field-duplicate
        codes: [FD, FR, field d, D]
        words: [dup, dupe, duplicate, field duplicate, field replicate, duplo, triplicate, interlab]
      laboratory-duplicate:
        kind: laboratory-duplicate
        codes: [L, LR, LD, lab d, lab t, RE, DL, rep]
        words: [lab dup, lab duplicate, laboratory duplicate, lab replicate, labduplo, doppelbestimmung]
      blank:
        kind: blank
        codes: [MB, LB, EB, FB, TB, RB, AB, SB, trip b, field b, BLK]
        words: [blank, blanco, blanko, blindwert, blindprobe, rinse, rinsate]
      spike:
        kind: spike
        codes: [MS, MSD, SD, BS, BSD, BD, LCS, LCSD, SC, trip s]
        words: [spike, spiked, spike dup, spike duplicate, LCS, LCSD]
      surrogate: {kind: surrogate, codes: [SUR, SURR, IS], words: [surrogate, surrogates, internal standard]}
      control: {kind: control, codes: [QC, QA, RM, NCP, NC, STD, CCV, ICV], words: [SRM, CRM, reference material, control sample, controlemonster, referenzmaterial, NIST, OREAS]}
      criterion:
        kind: other
        codes: [limit, mean, median, min, max, norm]
        words: [guideline, criteria, criterion, threshold, action level, screening level, screening value, limit value,
          interventiewaarde, achtergrondwaarde, toetswaarde, prufwert, vorsorgewert, valeur seuil, average, minimum, maximum,
          geomean, percentile, UCL, std dev, standard deviation, number of results, mittelwert, moyenne]
  # What a column for the matrix, or for the kind of sample, calls the material.
  matrices:
    of: {type: words}
    entries:
      solid: [soil, sediment, solid, sludge, SO, SE, SD, SED, SLD, SS, S, grond, bodem, waterbodem, slib]
      water: [water, aqueous, groundwater, surface water, porewater, leachate, AQ, GW, SW, WG, WS, WQ, W, grondwater, eluaat,
        eluate, eluat, elutriate]
  # What may stand beside the name of a substance without making it another.
  name_additions:
    of: {type: words}
    entries:
      total: [total, tot, totaal, recoverable, extractable, content, concentration, conc, result, value, gehalte]
      part: [dissolved, filtered, soluble, leachable, leachate, TCLP, SPLP, leached, bioaccessible, bioavailable,
        exchangeable, opgelost, uitloging, eluaat, eluat, eluate, lixiviat]
  answers:
    of: {type: words}
    entries:
      "yes": ["yes", "y", "true", t, "1", "-1", ja, oui, j, x, waar]
      "no": ["no", "n", "false", f, "0", nee, nein, non, onwaar]
