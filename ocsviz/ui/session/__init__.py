"""Who is visiting, what they have set, and the address that says so.

At rest, the page shows the user's actions applied in order. A screen keeps its own data in a dataclass, through
`state.instance`, and what belongs in the address through `state.view`. A slow network breaks that rule in five ways:

- A request carries every widget's value, however old. So we never set a widget: only a change from what it held is
  an action, and a new value from the server gets a new widget (``widgets/controls.py``).
- Requests arrive together, and Streamlit drops all but the last. So the next waits until the last one's actions have
  been taken (``app/sockets.py``).
- A request names the screen that the user has just left. It is sent to the current one (``app/sockets.py``).
- An action in our own components is lost. The browser sends each again until a run confirms it (`actions`).
- A reply is lost. Every run writes the address, and the page asks for a run when it reconnects (``app/web/page.js``).
  What is left of the lost run is not sent (``app/sockets.py``).

A run may be ended before it reaches a button, so a button acts in its callback. A callback reads the state as it is
then, and hands slow work to `state.defer`. ``tests/browser/test_one_owner.py`` checks the rule with random actions.
"""
