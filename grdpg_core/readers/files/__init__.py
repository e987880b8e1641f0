"""From bytes to text: unpacking and encodings."""
