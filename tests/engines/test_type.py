"""Symbols and units, as each engine sets them."""

import io

import jobs
import pytest
from PIL import Image

# The text of each menu that has less room than it would take by itself with only that choice.
CLIPPED = """return [...document.querySelectorAll('select[aria-label^="Unit"]')].filter((menu) => {
  if (!menu.offsetWidth) return false;
  const copy = menu.cloneNode();
  copy.append(new Option(menu.selectedOptions[0].text));
  copy.style.cssText = 'position: fixed; width: auto; min-width: 0; max-width: none';
  menu.after(copy);
  const lacks = copy.offsetWidth - menu.offsetWidth;
  copy.remove();
  return lacks > 0;
}).map((menu) => menu.selectedOptions[0].text)"""

# Each subscript whose box reaches into that of the text on the line below.
CROWDED = """const boxes = (node) => {
  const range = document.createRange();
  range.selectNodeContents(node);
  return [...range.getClientRects()];
};
const texts = document.createTreeWalker(document.querySelector('main'), NodeFilter.SHOW_TEXT);
const subscripts = [...document.querySelectorAll('[data-output]')]
  .flatMap((output) => [...(output.closest(':has(sub)')?.querySelectorAll('sub') ?? [])]);
const crowded = [...new Set(subscripts)].filter((sub) => {
  const [own] = boxes(sub);
  texts.currentNode = sub.lastChild;
  return own && Array.from({ length: 4 }, () => texts.nextNode()).filter(Boolean).flatMap(boxes).some((next) =>
    next.left < own.right - 1 && next.right > own.left + 1 && next.top > own.top && next.top < own.bottom - 2);
});
return [subscripts.length, crowded.map((sub) => sub.parentNode.textContent)]"""

# One accented letter of the report, alone and 100px high.
ENLARGE = """const [mark, done] = arguments;
dispatchEvent(new Event('beforeprint'));
const letter = [...document.querySelectorAll('.report mover')].find((own) => mark.includes(own.lastChild.textContent));
const sheet = document.body.appendChild(document.createElement('div'));
sheet.style.cssText = 'position: fixed; inset: 0; z-index: 99; padding: 100px; background: #fff; color: #000';
sheet.innerHTML = `<math style="font-size: 100px">${letter.outerHTML}</math>`;
document.fonts.load('100px "Calc Math"').then(() => requestAnimationFrame(() => requestAnimationFrame(done)));"""


def test_no_unit_is_cut_short(app, tmp_path):
    for job in [jobs.SSV, jobs.emission_test(tmp_path, 300)]:
        app.work_out(*job)
        app.find('select[aria-label^="Unit"]')
        assert app.run(CLIPPED) == []


def test_no_subscript_runs_into_a_caption(app):
    app.work_out(*jobs.SSV)
    count, crowded = app.run(CROWDED)
    assert count > 0 and crowded == []


@pytest.mark.parametrize(
    "marks, job",
    [(".˙", jobs.SSV), ("_‾", ("regression", {}, {"points": "tests/engines/points.csv"}))],
    ids=["dot", "bar"],
)
def test_an_accent_sits_just_over_its_letter(app, marks, job):
    app.work_out(*job)
    app.driver.execute_async_script(ENLARGE, marks)
    picture = Image.open(io.BytesIO(app.driver.get_screenshot_as_png())).convert("L").crop((50, 20, 300, 350))
    inked = [y for y in range(picture.height) if picture.crop((0, y, picture.width, y + 1)).getextrema()[0] < 128]
    gaps = [below - above for above, below in zip(inked, inked[1:], strict=False) if below - above > 1]
    assert len(gaps) == 1 and 4 <= gaps[0] <= 25, gaps
