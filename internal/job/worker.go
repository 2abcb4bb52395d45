//go:build !page

package job

const runsTasks = true
