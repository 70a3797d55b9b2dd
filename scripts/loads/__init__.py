"""Invented loads, written as people and metering systems write them, and a count of their reading.

`habits` draws how a load is written, and `consumer` what was truly used. `lists`, `grids` and
`exchange` lay that out, `files` saves it, and `cases` puts these together with the user's options.
Nothing here uses the reader's vocabulary, so it examines the reader from outside.
"""
