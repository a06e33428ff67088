import * as assert from "uvu/assert";
import { KEYS } from "../../src/map/job/keys.ts";
import { CHROMIUM, withPage } from "../support/browser.js";
import { region, rowsIn } from "../support/report-page.js";
import { suite } from "../support/suite.js";
import {
  buttonOf,
  editor,
  field,
  loadExample,
  PAGE_URL,
  problems,
  run,
  unfold,
  viewIsShown,
  withSharedBrowser,
} from "../support/web-page.js";

const test = suite("web settings");
const inChromium = test.needing(CHROMIUM, "Chromium");
const onPage = (use) => () => withSharedBrowser((browser) => withPage(browser, new URL(PAGE_URL), use));
const shownKeys = (page) => region(page, "Settings").locator(".row label:visible").allTextContents();

inChromium(
  "the search finds the field of every key, and a key's old name fills that field",
  onPage(async (page) => {
    const search = field(page, "Find a setting");
    const common = await shownKeys(page);
    await search.fill("e");
    const all = await shownKeys(page);
    const missing = Object.entries(KEYS).filter(
      ([name, key]) => !all.includes(name) && !key.counts && key.form !== "ordered",
    );
    assert.equal(
      missing.map(([name]) => name),
      [],
    );
    await search.fill("part pair");
    assert.equal(await shownKeys(page), ["PartPair"]);
    await field(page, "PartPair").fill("3 40");
    assert.is(await editor(page).inputValue(), "PartPair#1 = 3 40\n");
    await editor(page).fill("NumberOfTARThroughThicknessIPs = 7");
    await search.fill("nthick");
    assert.is(await field(page, "NTHICK").inputValue(), "7");
    await search.fill("no such thing");
    await page.getByText("No setting has that").waitFor();
    await search.fill("");
    assert.equal(await shownKeys(page), common);
  }),
);

inChromium(
  "part pairs, averaging and the morph are set in the form, and the result shows their figures",
  onPage(async (page) => {
    await loadExample(page);
    await field(page, "ALGORITHM").selectOption("Average");
    for (const group of ["Parts", "Automatic fit", "Output"]) await unfold(page, group);
    await field(page, "Morph").check();
    await field(page, "RoundTrip").selectOption("YES");
    await field(page, "Source part of a new pair").selectOption("1");
    await field(page, "Target part of a new pair").selectOption("10");
    await buttonOf(page, "Add part pair").click();
    assert.match(await editor(page).inputValue(), /^PartPair#1 += 1 10$/m);
    assert.equal(await problems(page), []);
    assert.match(await run(page), /^Done/);
    await viewIsShown(page);
    assert.match(await region(page, "Outcome").locator("pre").first().textContent(), /^Morph +bent by up to/m);
    assert.is((await rowsIn(page, "Figures of the method"))["10 (Panel)"][0], "0");
    const [, , forceChange, , , momentChange] = (await rowsIn(page, "Force and moment"))["10 (Panel)"];
    assert.equal([forceChange, momentChange], ["0%", "0%"]);
    assert.ok("10" in (await rowsIn(page, "Round trip")));
  }),
);

test.run();
