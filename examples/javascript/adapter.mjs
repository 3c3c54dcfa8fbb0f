// Answers `proxcheck conform` for all four methods on affine operators, with no dependency.
import { createInterface } from "node:readline";

const dot = (u, v) => u.reduce((sum, entry, j) => sum + entry * v[j], 0);
const plus = (u, factor, v) => u.map((entry, j) => entry + factor * v[j]);

// Gaussian elimination with row pivoting.
function solve(matrix, target) {
  const rows = matrix.map((row, i) => [...row, target[i]]);
  const d = rows.length;
  for (let j = 0; j < d; j++) {
    let best = j;
    for (let i = j + 1; i < d; i++) if (Math.abs(rows[i][j]) > Math.abs(rows[best][j])) best = i;
    [rows[j], rows[best]] = [rows[best], rows[j]];
    for (let i = j + 1; i < d; i++) rows[i] = plus(rows[i], -rows[i][j] / rows[j][j], rows[j]);
  }
  const x = Array(d).fill(0);
  for (let j = d - 1; j >= 0; j--) x[j] = (rows[j][d] - dot(x, rows[j])) / rows[j][j];
  return x;
}

function iterates({ operators, run }, draws) {
  const { method, gamma } = run;
  const n = operators.length;
  const zero = operators[0].matrix.map(() => 0);
  const offset = (i) => operators[i].offset ?? zero;
  const element = (i, x) => plus(operators[i].matrix.map((row) => dot(row, x)), 1, offset(i));
  const resolvent = (i, z) => solve(
    operators[i].matrix.map((row, r) => row.map((entry, c) => (r === c) + gamma * entry)),
    plus(z, -gamma, offset(i)));
  const elementsAt = (x) => operators.map((_, i) => element(i, x));
  const mean = (rows) =>
    rows.reduce((sum, row, i) => plus(sum, operators[i].probability ?? 1 / n, row), zero);

  let x = run.x0 ?? zero;
  // Each method but SPPM corrects with one element of every operator, taken somewhere.
  let elements = operators.map((_, i) => run.a0?.[i] ?? element(i, run.w0?.[i] ?? run.w0?.[0] ?? x));
  const path = [x];
  for (const { index, coin } of draws) {
    const z = method === "sppm" ? x : plus(x, gamma, plus(elements[index], -1, mean(elements)));
    x = resolvent(index, z);
    if (method === "point-saga") elements[index] = plus(z, -1, x).map((entry) => entry / gamma);
    if (method === "sppm-oc" || (method === "l-svrp" && coin)) elements = elementsAt(x);
    path.push(x);
  }
  return path;
}

for await (const line of createInterface({ input: process.stdin })) {
  const { id, problem, draws } = JSON.parse(line);
  const isAffine = problem.operators.every((terms) => !terms.abs && !terms.box && !terms.loss);
  console.log(JSON.stringify(
    isAffine ? { id, iterates: iterates(problem, draws) } : { id, unsupported: "not affine" }));
}
