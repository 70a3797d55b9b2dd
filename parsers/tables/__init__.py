"""Tables in three steps: `grid` finds the cells, `labels` reads them, `facts` joins the two."""
