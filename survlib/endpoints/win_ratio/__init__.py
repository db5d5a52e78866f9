"""The win ratio over several analyses, the most important first."""
