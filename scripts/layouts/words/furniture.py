"""The parts of a table that say nothing of tariffs."""

NUMBER_HEADINGS = ("N п/п", "№ п/п", "№ п/п", "N пп", "N", "№")
UNIT_HEADINGS = ("Единица измерения", "Единица измерения", "Ед. изм.", "Единицы измерения")
LABEL_WITH_UNIT = ("{}, {}", "{}, {}", "{} ({})", "{} {}", "{}, {} (без НДС)")
UNIT_ABOVE = ("{}", "{}", "({})", "{} (без НДС)", "({}, без учета НДС)", "Единица измерения: {}")
TABLE_LABELS = ("", "", "Таблица {}", "Таблица № {}")
# Cyrillic and Latin.
CROSSES = ("х", "Х", "x", "X")
