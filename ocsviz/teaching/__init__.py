"""The lessons and the exercises, apart from any screen that shows them."""
