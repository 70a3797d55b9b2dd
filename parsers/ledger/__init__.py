"""Accounting for all that a document holds, whether or not a parser noticed it.

`census` lists the numbers and pictures, and knows nothing of forms. The parsers make `claims`.
`accounts` sets one against the other: what nobody claims is unread, unless `excuses` or
`pictures` can tell that it is no tariff. `fragments` holds a record that may lack some digits.

From the form's side, `gaps` finds the cells that an act lacks; `headings.promises`, the appendices.
"""
