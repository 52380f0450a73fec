"""Scoring, sampling, inspecting and mixing models."""
