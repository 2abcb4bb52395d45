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
	"slices"
	"strings"

	"echino/internal/simd"
)

// Pages are smaller without the code of tasks, which they never run themselves,
// and without inlining in their views, which gain no speed from it.
var (
	buildFlags = []string{"build", "-trimpath", "-buildvcs=false", "-gcflags=all=-dwarf=false", "-ldflags=-s -w"}
	pageFlags  = slices.Concat(buildFlags, []string{"-tags=page"},
		notInlined("echino/web/...", "echino/internal/ui", "echino/internal/tabular",
			"maragu.dev/gomponents/html", "fmt", "reflect", "strings", "time"))
)

func notInlined(packages ...string) (flags []string) {
	for _, name := range packages {
		flags = append(flags, "-gcflags="+name+"=-l")
	}
	return flags
}

// programs gives the flags for each folder of wasm that becomes a .wasm file.
var programs = map[string][]string{
	"harvest": pageFlags, "linked": pageFlags, "science": pageFlags,
	"forecaster": buildFlags, "worker": buildFlags, "workbook": buildFlags,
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
