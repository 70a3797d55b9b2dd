"""What an act says about itself: its identity, clauses, appendices and suppliers."""
