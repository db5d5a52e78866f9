"""What the Word and RTF files share: a document as a word processor holds it."""
