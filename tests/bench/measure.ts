import { Bench } from 'tinybench';

const ROUNDS = 7;
const ROUND_MS = 120;

/** Firefox takes about this long to compile a large module, while it is itself still starting. */
const WARM_UP_MS = 1000;

/** Each turn starts untimed, so that neither side pays for the garbage that the other has left. */
const SETTLE_MS = 40;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Keeps results alive, so that the engine cannot leave out the work. */
export let kept;

/** What a row that `keeps` so many passes holds on to while it is measured. */
const cache = [];

/** One pass over the inputs. It is asynchronous only if the work is. */
async function passOf(work, inputs) {
  const first = work(inputs[0]);
  await first;
  if (!(first instanceof Promise)) return () => inputs.forEach((input) => (kept = work(input)));
  return async () => {
    for (const input of inputs) kept = await work(input);
  };
}

/**
 * Times two ways to do some work, in turns, so that a slow spell of the machine hits both alike. A round's figure is
 * its mean, which counts garbage collection. Returns the median of the rounds' ratios, their range without the lowest
 * and the highest, and each side's median MB/s.
 */
async function compare(ours, peer, inputs) {
  const passes = [await passOf(ours, inputs), await passOf(peer, inputs)];
  const meanTime = async (pass, time) => {
    const bench = new Bench({ time, iterations: 1, warmupTime: SETTLE_MS, warmupIterations: 1, throws: true });
    const [task] = await bench.add('pass', pass).run();
    return task.result.latency.mean;
  };
  const round = async (time) => [await meanTime(passes[0], time), await meanTime(passes[1], time)];
  await round(WARM_UP_MS);
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await round(ROUND_MS));
  const size = inputs.reduce((sum, { bytes }) => sum + bytes.length, 0);
  const speed = (side) => size / 1000 / median(rounds.map((times) => times[side]));
  const ratios = rounds.map(([a, b]) => b / a).sort((a, b) => a - b);
  return { ratio: median(ratios), range: [ratios[1], ratios.at(-2)], ours: speed(0), peer: speed(1) };
}

/** The inputs that a way does not refuse. */
async function accepted(work, inputs) {
  const taken = [];
  for (const input of inputs) {
    try {
      await work(input);
      taken.push(input);
    } catch {
      // The caller reports what was left out.
    }
  }
  return taken;
}

/**
 * Holds on to both sides' results of some passes. V8 judges once whether the values from a place in the code live long. So
 * ours are kept from the first call, which is the worst case, and a peer first drops some, which is its best.
 */
async function keep(passes, ours, peers, inputs) {
  for (const peer of peers) for (let i = 0; i < passes; i++) await accepted(peer, inputs);
  for (const way of [...peers, ours]) {
    for (let i = 0; i < passes; i++) await accepted((input) => cache.push(way(input)), inputs);
  }
}

/** Measures the rows of one work, and gives `report` a result for each of their peers. With no work, it names them all. */
export async function measureRows(rows, wanted, report) {
  if (!wanted) return report([...new Set(rows.map(({ work }) => work))]);
  for (const { work, inputs, ours, peers, prepare, keeps } of rows) {
    if (work !== wanted) continue;
    await prepare?.();
    if (keeps) await keep(keeps, ours, Object.values(peers), inputs);
    const readable = await accepted(ours, inputs);
    for (const [against, peer] of Object.entries(peers)) {
      const shared = await accepted(peer, readable);
      const leftOut = inputs.filter((input) => !shared.includes(input)).map(({ name }) => name);
      await report({ work, against, leftOut, ...(shared.length > 0 && (await compare(ours, peer, shared))) });
    }
  }
}
