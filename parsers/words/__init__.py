"""What words and figures mean wherever they stand: numbers, dates, groups and topics."""
