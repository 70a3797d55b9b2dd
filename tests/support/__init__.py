"""Inputs that several tests make, and no script does."""
