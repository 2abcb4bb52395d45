//go:build page

package job

// A page hands every task to a worker, so its download leaves out their code.
const runsTasks = false
