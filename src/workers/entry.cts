// Piscina loads its file with `require`, and Node 20 aborts the whole process if a thread is stopped while it is
// requiring an ES module. Through this file the tasks load with `import`, which is safe to interrupt.
export = import('./thread.js').then((thread) => thread.default);
