"""How quickly the real window answers."""

import statistics
import time

import window

from .common import RELEASE, lesson, row, table

FRAMES = """
const [isTyping, done] = arguments, lesson = document.querySelector('.lesson'), start = performance.now();
let frames = 0;
(function frame() {
  isTyping ? document.execCommand('insertText', false, 'x') : lesson.scrollTop += 40;
  ++frames < 120 ? requestAnimationFrame(frame) : done((performance.now() - start) / frames);
})();
"""

# The page's own two calls, from sending the change until the findings are in its hands.
FINDINGS = """
const [kind, done] = arguments, {invoke} = window.__TAURI_INTERNALS__;
(async () => {
  const [{rows, sections}] = await invoke('start'), times = [];
  let {key: cell, revision: seen} = rows.slice(rows.length / 2).find(it => it.kind === 'code');
  const section = sections[Math.floor(sections.length / 2)].id;
  for (let n = 0; n < 20; n++) {
    const action = kind === 'edit' ? {type: 'type', cell, seen, source: `print(unknown_${n})`}
      : {type: 'nudge', what: {section}, side: n % 2 ? 'before' : 'after'};
    const start = performance.now();
    const update = await invoke('act', {action}), {problems} = await invoke('problems');
    times.push(performance.now() - start);
    seen = update.rows.find(it => it.key === cell)?.revision;
    if (kind === 'edit' ? !problems.some(it => it.id.message.includes(`unknown_${n}`)) : !update.splice) throw 'no change';
  }
  return times;
})().then(done, error => done(JSON.stringify(error)));
"""


def to_findings(app, kind):
    times = app.driver.execute_async_script(FINDINGS, kind)
    assert isinstance(times, list), times
    return statistics.median(times)


def measure(scratch, _given):
    table("Cells", "A frame while scrolling", "A frame while typing", "An edit, to findings", "A move, to findings")
    with window.screen() as env:
        for count in (100, 1_000, 10_000):
            path = lesson(scratch / f"{count}.ipynb", count)
            with window.launch(env, scratch / f"home-{count}", path, binaries=RELEASE) as app:
                app.find(".score")
                app.edit("def step_0")
                typing = app.driver.execute_async_script(FRAMES, True)
                app.press("Escape")
                time.sleep(1)
                scrolling = app.driver.execute_async_script(FRAMES, False)
                time.sleep(1)
                times = [scrolling, typing, to_findings(app, "edit"), to_findings(app, "move")]
                row(f"{count:,}", *(f"{it:.1f} ms" for it in times))
