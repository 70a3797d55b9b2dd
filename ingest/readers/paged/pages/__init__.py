"""What text PDFs and scans share: rules to grids, and pages to one layout."""
