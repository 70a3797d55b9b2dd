"""What holds documents: archives and signatures."""
