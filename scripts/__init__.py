"""Measurements and generators. Run each as `python -m scripts.NAME` from the checkout."""
