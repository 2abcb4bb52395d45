//go:build page

package job

// A harvester's page hands every task to a worker, so its download leaves out their code.
const runsTasks = false
