"""The market's monthly files: terms, the operator's reports, and suppliers' price levels."""
