package build

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"echino/internal/job"
	"echino/internal/simd"
)

// Programs are smaller without inlining in views and in readers of files, which gain
// little speed from it. All share these flags, so that most packages are compiled once.
var buildFlags = slices.Concat(
	[]string{"build", "-trimpath", "-buildvcs=false", "-gcflags=all=-dwarf=false", "-ldflags=-s -w"},
	notInlined("echino/web/...", "echino/internal/ui", "echino/internal/tabular", "maragu.dev/gomponents/html"),
	notInlined("echino/internal/fittable", "echino/internal/words", "echino/internal/fault"),
	notInlined("echino/internal/core/format/...", "echino/internal/columns", "echino/internal/core/project"),
	notInlined("echino/internal/core/growth/tags", "echino/internal/core/mortality/read"),
	notInlined("fmt", "reflect", "strings", "time", "regexp/...", "archive/zip"))

// The harvester's pages leave out the code of tasks, which they never run themselves.
var pageFlags = slices.Concat(buildFlags, []string{"-tags=page"})

func notInlined(packages ...string) (flags []string) {
	for _, name := range packages {
		flags = append(flags, "-gcflags="+name+"=-l -dwarf=false")
	}
	return flags
}

// programs gives the flags for each folder of wasm that becomes a .wasm file.
var programs = map[string][]string{
	"harvest": pageFlags, "linked": pageFlags,
	"forecaster": buildFlags, "science": buildFlags, "workbook": buildFlags,
}

// compile returns each program, and the wasm_exec.js that belongs with them.
func (b *builder) compile(ctx context.Context) (binaries map[string][]byte, glue []byte, err error) {
	dir, err := os.MkdirTemp("", "echino-build-")
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()

	kernelGlue, err := b.addKernel()
	if err != nil {
		return nil, nil, err
	}
	needs, all := map[string]sources{}, sources{}
	for name := range programs {
		if needs[name], err = sourcesOf(b.Source, "wasm/"+name); err != nil {
			return nil, nil, err
		}
		needs[name][simd.GluePath] = kernelGlue
		maps.Copy(all, needs[name])
	}
	for name, data := range all {
		if err := writeWhole(filepath.Join(dir, filepath.FromSlash(name)), data); err != nil {
			return nil, nil, err
		}
	}
	// go.mod may choose another toolchain than the one on the path, so ask in dir.
	env, err := goCommand(ctx, dir, "env", "GOVERSION", "GOROOT")
	if err != nil {
		return nil, nil, err
	}
	version, root, _ := strings.Cut(strings.TrimSpace(env), "\n")
	if glue, err = os.ReadFile(filepath.Join(root, "lib", "wasm", "wasm_exec.js")); err != nil {
		return nil, nil, err
	}

	binaries = map[string][]byte{}
	for _, name := range slices.Sorted(maps.Keys(programs)) {
		key := digest([]byte(version+name+strings.Join(programs[name], " ")), needs[name].digest())
		binaries[name], err = b.cached(key, "Compiling the "+name+" program", func() ([]byte, error) {
			out := filepath.Join(dir, name+".wasm")
			if _, err := goCommand(ctx, dir, slices.Concat(programs[name], []string{"-o", out, "./wasm/" + name})...); err != nil {
				return nil, err
			}
			return os.ReadFile(out)
		})
		if err != nil {
			return nil, nil, err
		}
	}
	return binaries, glue, nil
}

// addPrograms packs the programs, several at once, and adds them to the site.
func (b *builder) addPrograms(ctx context.Context, binaries map[string][]byte) error {
	packer, err := sourcesOf(b.Source, "internal/wasmpack")
	if err != nil {
		return err
	}
	names := slices.Sorted(maps.Keys(binaries))
	pack := func(_ context.Context, i int, _ job.Progress) ([]byte, error) {
		return b.cache.pack(binaries[names[i]], packer.digest())
	}
	packed, err := job.Together(ctx, len(names), runtime.GOMAXPROCS(0), nil, pack)
	for i, data := range packed {
		b.add(names[i]+".wasm", packedMark, data)
	}
	return err
}

// addKernel adds the SIMD loops to the site, and returns the Go that calls them.
func (b *builder) addKernel() ([]byte, error) {
	kernel, err := simd.Translate(b.Source)
	b.addAsset("link.wasm", kernel.Link)
	b.addAsset("simd.wasm", kernel.Loops)
	return kernel.Glue, err
}

func goCommand(ctx context.Context, dir string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "GOOS=js", "GOARCH=wasm", "CGO_ENABLED=0", "GOWORK=off", "GOFLAGS=-mod=readonly")
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", errors.New("building the site needs the go command: install Go from https://go.dev/dl/ and put it on your PATH")
	case ctx.Err() != nil:
		return "", ctx.Err()
	case err != nil:
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, &stderr)
	}
	return string(out), nil
}
