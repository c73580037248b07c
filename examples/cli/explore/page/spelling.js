// Numbers and names for people.

/** @param {number} value @param {number} digits whole numbers keep all of theirs */
function rounded(value, digits) {
  return Number.isSafeInteger(value) ? value : Number(value.toPrecision(digits));
}

/**
 * The number with the fewest digits between two.
 * @param {number} low @param {number} high
 */
function roundest(low, high) {
  const middle = (low + high) / 2;
  const candidates = [0, ...Array.from({length: 17}, (_, k) => Number(middle.toPrecision(k + 1)))];
  return candidates.find((value) => low <= value && value <= high) ?? middle;
}

/**
 * Numbers that stand together: all get an exponent if one is tiny, or is as large as `large`.
 * @param {number[]} values NaN is left blank
 */
function inOneNotation(values, large = 1e16) {
  const hasExponent = values.some((value) => value !== 0 && (Math.abs(value) >= large || Math.abs(value) < 1e-6));
  return values.map((value) => (Number.isNaN(value) ? '' : hasExponent && value !== 0 ? value.toExponential() : String(value)));
}

/** @param {number} share which is rounded up, since it is a bound */
function percent(share) {
  const step = 10 ** (Math.floor(Math.log10(100 * share)) - 1);
  return `${share > 0 ? rounded(Math.ceil(100 * share / step - 1e-9) * step, 2) : 0} %`;
}

/** @param {number} count @param {string} one */
function counted(count, one, many = `${one}s`) {
  return `${count} ${count === 1 ? one : many}`;
}

/**
 * Cuts out the middle of long names. Of those that would then look alike, it shows where they differ.
 * @param {string[]} names @param {number} longest
 */
function shortened(names, longest) {
  /** @param {string} text @param {number} room */
  const cut = (text, room) =>
    (text.length <= room ? text : `${text.slice(0, Math.floor((room - 1) / 2))}…${text.slice(-Math.ceil((room - 1) / 2))}`);
  const first = names.map((name) => cut(name, longest));
  return distinct(names.map((name, k) => {
    const alike = names.filter((other, own) => first[own] === first[k] && other !== name);
    const differs = Array.from({length: name.length}).findIndex((_, place) => alike.some((other) => other[place] !== name[place]));
    const head = longest < 16 ? 0 : Math.floor(longest / 4);
    const room = longest - head - 2;
    const start = Math.max(differs - Math.floor(room / 2), head);
    return differs < 0 ? first[k] : `${name.slice(0, head)}…${name.slice(start, start + room)}…`;
  }));
}

/**
 * A repeated name gets a number, as in the program's tables.
 * @param {string[]} names
 */
function distinct(names) {
  const taken = new Set();
  return names.map((name) => {
    let own = name;
    for (let count = 2; taken.has(own); count++) {
      own = `${name} (${count})`;
    }
    taken.add(own);
    return own;
  });
}
