import { strToU8, zipSync } from "fflate";
import { expect } from "vitest";
import { parseMortality } from "../src";

export const file = (name, content) => ({
  name,
  bytes: typeof content === "string" ? strToU8(content) : content,
});

export const zip = (name, files, level = 6) =>
  file(name, zipSync(Object.fromEntries(files.map((one) => [one.name, one.bytes])), { level }));

export const numbers = ({ ages, years, deaths, exposure }) => ({ ages, years, deaths, exposure });
export const codes = (data) => data.warnings.map(({ code }) => code);
export const readText = (text, options?) => parseMortality([file("table.csv", text)], options);

/** Asserts an InputError with this code, and a message that matches. */
export async function expectRefusal(promise, code, message = /./) {
  await expect(promise).rejects.toMatchObject({
    name: "InputError",
    code,
    message: expect.stringMatching(message),
  });
}

export const clean = {
  ages: [60, 61],
  years: [2000, 2001],
  deaths: [
    [1200, 1150],
    [980, 1301],
  ],
  exposure: [
    [120000.5, 121000],
    [90000.25, 1091000],
  ],
};

export const cleanLines = [
  "year,age,deaths,exposure",
  "2000,60,1200,120000.5",
  "2000,61,980,90000.25",
  "2001,60,1150,121000",
  "2001,61,1301,1091000",
];
export const cleanText = `${cleanLines.join("\n")}\n`;

export const modified = "\tLast modified: 02 Apr 2018;  Methods Protocol: v6 (2017)";

/** A file in the HMD's layout, from rows written with single spaces. */
export function hmdText(title, rows, columns = "Year Age Female Male Total") {
  const padded = [columns, ...rows].map((row) =>
    row
      .split(" ")
      .map((field) => field.padStart(14))
      .join(""),
  );
  return `${title}\n\n${padded.join("\n")}\n`;
}

export const deathRows = [
  "2000 0 10.00 20.00 30.00",
  "2000 1 0.00 4.50 4.50",
  "2000 2+ 1.00 0.00 1.00",
  "2001 0 8.00 16.00 24.00",
  "2001 1 2.00 . .",
  "2001 2+ 3.00 5.00 8.00",
];
export const exposureRows = [
  "2000 0 1000.00 2000.00 3000.00",
  "2000 1 500.00 900.00 1400.00",
  "2000 2+ 10.00 0.00 10.00",
  "2001 0 1000.00 2000.00 3000.00",
  "2001 1 400.00 800.00 1200.00",
  "2001 2+ 20.00 25.00 45.00",
];
const rateRows = [
  "2000 0 0.010000 0.010000 0.010000",
  "2000 1 0.000000 0.005000 0.003214",
  "2000 2+ 0.100000 . 0.100000",
  "2001 0 0.008000 0.008000 0.008000",
  "2001 1 0.005000 . .",
  "2001 2+ 0.150000 0.200000 0.177778",
];

/** The three files of an invented country, each name with a prefix. */
export function country(name = "Erewhon", prefix = "") {
  const make = (item, kind, rows) =>
    file(`${prefix}${item}_1x1.txt`, hmdText(`${name}, ${kind} (period 1x1), ${modified}`, rows));
  return {
    deaths: make("Deaths", "Deaths", deathRows),
    exposures: make("Exposures", "Exposure to risk", exposureRows),
    rates: make("Mx", "Death rates", rateRows),
  };
}

export const males = {
  ages: [0, 1, 2],
  years: [2000, 2001],
  deaths: [
    [20, 16],
    [4.5, null],
    [0, 5],
  ],
  exposure: [
    [2000, 2000],
    [900, 800],
    [0, 25],
  ],
};

export const lines = (...parts) => parts.flat().join("\n");
export const said = (data) => data.warnings.map(({ message }) => message).join("\n");
export const pair = (deaths, exposure, options?) =>
  parseMortality(
    [file("a.csv", deaths), { ...file("b.csv", exposure), holds: "exposure" }],
    options,
  );
