"""From releasing a slider to the new plan on screen, with a real server and a real mouse in Chromium."""

import tempfile
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from benchmarks.cases import Case
from benchmarks.tables import markdown
from tests.browser.driver import Dashboard, Server, start_chromium

# Shares of the slider's length. The shop's own capacity is near its middle.
_MOVES = (
    ("Time capacity L", -0.04),
    ("Slot capacity S", -0.04),
    ("Time capacity L", 0.06),
    ("Slot capacity S", 0.06),
)
_REST_MILLISECONDS = 3000

# A plan is on screen once the page names it as current, the script has ended, and the browser has drawn all.
_STOPWATCH = """() => {
    const idle = done => requestIdleCallback(done, {timeout: 1000});
    const drawn = () => new Promise(done => requestAnimationFrame(() => idle(done)));
    const pause = () => new Promise(done => setTimeout(done, 10));
    const at = async selector => {
        while (!document.querySelector('[data-test-script-state="notRunning"] ' + selector)) await pause();
        await drawn();
        await drawn();
        return performance.now();
    };
    const old = document.querySelector('[class*="st-key-current-"]').className.match(/st-key-\\S+/)[0];
    const current = `[class*="st-key-current-"]:not(.${old})`;
    window.timed = new Promise(done => addEventListener("pointerup", async event => {
        const first = await at(current), last = await at(current + ' [class*="st-key-settled-"]');
        done([first, last].map(time => (time - event.timeStamp) / 1000));
    }, {once: true, capture: true}));
}"""


def slider_times(cases: list[Case], rounds: int) -> str:
    """Each round opens the case in a new tab and makes the same moves, so all must end on the same cost."""
    rows = []
    with tempfile.TemporaryDirectory() as home, Server(Path(home)) as server, sync_playwright() as playwright:
        browser = start_chromium(playwright)
        for case in cases:
            times, costs = [], set()
            for _ in range(rounds):
                tab = Dashboard(browser.new_page(viewport={"width": 1366, "height": 900}), server)
                tab.open_work(case.problem)
                times += [_move(tab, label, share) for label, share in _MOVES]
                costs.add(tab.metric("Total cost").inner_text())
                tab.page.close()
            figures = [f"{of(column):.2f}" for column in zip(*times, strict=True) for of in (median, max)]
            rows.append([case.name, *figures, " or ".join(sorted(costs))])
        browser.close()
    headers = ["Case", "Valid plan, median s", "Worst", "Final plan, median s", "Worst", "Last cost"]
    return markdown(headers, rows)


def _move(tab: Dashboard, label: str, share: float) -> list[float]:
    page = tab.page
    page.wait_for_timeout(_REST_MILLISECONDS)
    tab.hold_slider(label, share)
    page.evaluate(_STOPWATCH)
    page.mouse.up()
    return page.evaluate("window.timed")
