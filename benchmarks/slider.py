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
_REST_MILLISECONDS = 2000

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
    const since = time => window.released.then(release => (time - release) / 1000);
    window.released = new Promise(done => {
        addEventListener("pointerup", event => done(event.timeStamp), {once: true, capture: true});
    });
    window.valid = window.released.then(() => at(current)).then(since);
    window.final = () => at(current + ' [class*="st-key-settled-"]').then(since);
}"""


def slider_times(cases: list[Case], rounds: int) -> str:
    """The same moves, first each after the search before it and then during it. All must end on one cost."""
    rows = []
    with tempfile.TemporaryDirectory() as home, Server(Path(home)) as server, sync_playwright() as playwright:
        browser = start_chromium(playwright)
        for case in cases:
            valid, hurried, final, costs = list[float](), list[float](), [], set()
            for is_hurried in [False, True] * rounds:
                tab = Dashboard(browser.new_page(viewport={"width": 1366, "height": 900}), server)
                tab.open_work(case.problem)
                for label, share in _MOVES:
                    (hurried if is_hurried else valid).append(_move(tab, label, share))
                    if not is_hurried:
                        final.append(tab.page.evaluate("window.final()"))
                costs.add(tab.settle().metric("Total cost").inner_text())
                tab.page.close()
            figures = [f"{of(times):.2f}" for times in (valid, hurried, final) for of in (median, max)]
            rows.append([case.name, *figures, " or ".join(sorted(costs))])
        browser.close()
    headers = ["Case", "Valid plan, median s", "Worst", "During a search", "Worst", "Final plan", "Worst"]
    return markdown([*headers, "Last cost"], rows)


def _move(tab: Dashboard, label: str, share: float) -> float:
    page = tab.page
    page.wait_for_timeout(_REST_MILLISECONDS)
    tab.hold_slider(label, share)
    page.evaluate(_STOPWATCH)
    page.mouse.up()
    return page.evaluate("window.valid")
