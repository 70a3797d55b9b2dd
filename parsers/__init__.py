"""From the layout model to canonical records. No I/O."""
