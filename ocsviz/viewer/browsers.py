"""The oldest browsers that we support, and the sentence that an older one gets."""

OLDEST = "Safari 17.5, Firefox 121 or Chrome 123"

# JavaScript that any browser can parse. Those versions were the first with both features, and have all else we use.
IS_SUPPORTED = '(window.CSS && CSS.supports("color", "light-dark(#000, #fff)") && CSS.supports("selector(:has(a))"))'

_STYLE = (
    "position: fixed; left: 0; right: 0; bottom: 0; z-index: 9999999; margin: 0; padding: 12px 16px; "
    "font: 16px sans-serif; color: #1c2330; background: #ffe2b0"
)
TOO_OLD_NOTICE = (
    f'<p id="ocsviz-too-old" role="alert" hidden style="{_STYLE}">This browser is too old to show all of this page. '
    f"It needs {OLDEST}, or newer; on an iPhone or iPad, that is iOS 17.5. "
    '<button onclick="this.parentNode.hidden = true">Close</button></p>'
    f'<script>document.getElementById("ocsviz-too-old").hidden = !!{IS_SUPPORTED};</script>'
)
