"""The timeline: JavaScript that draws a schedule on a canvas, in ``web/``, and the bytes that it reads.

`drawing` lists its options, and `payload` packs a schedule into columns of bytes. In ``web/``, ``timeline`` takes
schedules and repaints; ``framing``, ``plan``, ``lanes``, ``activity`` and ``moment`` decode and index one; ``view``,
``axis`` and ``memory`` hold what the user is looking at; ``layout``, ``pointing``, ``facts`` and ``colours`` say where
things go and what they are; the ``paint`` modules, ``raster`` and ``overlay`` draw; and the rest are controls. After
each paint the root carries ``data-weighted-cct`` and ``data-delta``, for tests and benchmarks to wait on.
"""
