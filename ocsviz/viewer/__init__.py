"""The timeline: JavaScript that draws a schedule on a canvas, in ``web/``, and the bytes that it reads."""
