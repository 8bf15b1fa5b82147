/** Rank 0 sends rank 1 an array that is zero but for some marks, and rank 1 returns where it finds what. */
export default function longMessage(communicator, { length, marks }) {
  const data = new Float64Array(length);
  if (communicator.rank === 0) {
    for (const at of marks) data[at] = at + 1;
    return communicator.exchange([{ rank: 1, data }], []);
  }
  communicator.exchange([], [{ rank: 0, data }]);
  return marks.map((at) => data[at] - 1);
}
