"""From a path or an upload to bytes, and from bytes to text."""
