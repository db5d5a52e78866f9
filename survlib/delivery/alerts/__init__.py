"""What an update must not do unnoticed: lose or garble data, or cross a threshold."""
