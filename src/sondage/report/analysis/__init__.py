"""The report on earlier measurements."""
