// Run by misuse.test.ts: spoiled calls of everything that the package exports.
import { inspect, isDeepStrictEqual, types } from 'node:util';
import { buildInfo, EigenstatError, LeastSquares, setThreads } from 'eigenstat';
import { announce, CODES, runCampaign } from './campaign.mjs';
import { Samples, USUAL_SIZES } from './samples.mjs';
import { countPlaces, fieldsOf, partsOf, Spoiler, USERS_ERROR } from './spoil-call.mjs';
import { callValidly, findSurface, kindsIn } from './surface.mjs';

const SIZES = [0, 1, 2, 3, 9, 33];
const WRITES = /InPlace|#(set|setSlice|assign|update|merge)$/;

const { targets, kinds } = await findSurface();
const { threads } = buildInfo();

function stateOf(part) {
  if (types.isProxy(part)) return undefined;
  if (types.isTypedArray(part)) return part.length === 0 ? [] : Buffer.from(part.slice().buffer);
  try {
    if (part instanceof LeastSquares) return part.toJSON();
  } catch {
    // A forgery.
  }
  return [].concat(...fieldsOf(part));
}

function watchInput(call) {
  const before = [...partsOf(call)].map((part) => [part, stateOf(part)]);
  const isSame = (now, then) =>
    Array.isArray(now) && Array.isArray(then)
      ? now.length === then.length && now.every((field, i) => Object.is(field, then[i]))
      : isDeepStrictEqual(now, then);
  return () => before.every(([part, state]) => isSame(stateOf(part), state));
}

function judgeRefusal(error) {
  // A file that cannot be opened gives Node's own error.
  if (error === USERS_ERROR || error?.syscall !== undefined) return;
  if (!(error instanceof EigenstatError)) throw error instanceof Error ? error : new Error(`threw ${inspect(error)}`);
  if (!CODES.includes(error.code)) throw new Error(`the code ${error.code} is not documented`);
  if (
    !/^[\w.() ]+: \S+ \S/.test(error.message) ||
    /\[object |^[^']*\$a\b(?! \$&)|: expected (an? \w+Array|a number)$/.test(error.message)
  ) {
    throw new Error(`the message names no function, or no cause: ${error.message}`);
  }
}

async function checkExample(target) {
  try {
    const unknown = kindsIn(await callValidly(target, 0)).find((kind) => !kinds.has(kind));
    if (unknown) throw new Error(`gives a kind of object that objects.mjs lacks: ${unknown}`);
  } catch (error) {
    if (target.refusal === undefined || error.code !== target.refusal) throw error;
  }
}

async function attempt(target, pick, s) {
  const steps = [`n = ${s.n}, p = ${s.p}`];
  announce(steps[0]);
  let call;
  try {
    call = await target.prepare(s);
  } catch (error) {
    if (s.n === USUAL_SIZES[0]) throw error;
    judgeRefusal(error);
    return 'refused';
  }
  const spoiler = new Spoiler(pick, s, call);
  const count = pick(s.n === USUAL_SIZES[0] ? [1, 1, 1, 2, 3] : [0, 0, 1]);
  for (let k = 0; k < count; k++) steps.push(spoiler.spoil());
  const [meddles, meddle] = target.isAsync && pick([true, false, false]) ? spoiler.meddling() : [];
  announce([...steps, ...(meddle ? [`then the caller ${meddles}`] : [])].join('; '));

  const isUnchanged = watchInput(call);
  const mayWrite = WRITES.test(target.name) || [...partsOf(call.args)].some((part) => Object.hasOwn(part, 'out'));
  let result;
  try {
    result = target.invoke(call);
    meddle?.();
    if (target.isAsync) result = s.keep(await result);
  } catch (error) {
    // Like any Error, it converts its message to text, and that can fail.
    if (target.name !== 'EigenstatError') judgeRefusal(error);
    if (target.isAsync && result === undefined) throw new Error(`threw, and should have rejected: ${error.message}`);
    if (!spoiler.hasMeddled && !isUnchanged()) throw new Error(`changed its input, and then refused: ${error.message}`);
    return 'refused';
  }
  if (!mayWrite && !spoiler.hasMeddled && !isUnchanged()) throw new Error('changed its input');
  if (count === 1 && s.n > 0 && s.p > 0 && spoiler.hasDetachedArgument) throw new Error('took a detached array');
  return 'returned';
}

function subjectOf(target) {
  return {
    name: target.name,
    async begin() {
      await checkExample(target);
      const s = new Samples((choices) => choices[0]);
      const { args } = await target.prepare(s);
      await s.close();
      return Math.min(1 + countPlaces(args), 16) / 4;
    },
    async attempt(pick) {
      const s = pick([true, true, true, true, false]) ? new Samples(pick) : new Samples(pick, pick(SIZES), pick(SIZES));
      try {
        return await attempt(target, pick, s);
      } finally {
        await s.close();
        setThreads(threads);
      }
    },
  };
}

await runCampaign(targets.map(subjectOf), 8);
