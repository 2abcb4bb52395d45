package build

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"os"
	"path/filepath"
	"slices"
	"time"

	"echino/internal/wasmpack"
)

// cache keeps what is slow to make, under a hash of everything that went into
// it. Several builds may share it at once. If it cannot be written, things are
// simply made again.
type cache string

func userCache() cache {
	dir, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return cache(filepath.Join(dir, "echino"))
}

func digest(parts ...[]byte) string {
	all := sha256.New()
	for _, part := range parts {
		sum := sha256.Sum256(part)
		all.Write(sum[:])
	}
	return hex.EncodeToString(all.Sum(nil))
}

// get returns an entry, unless it is missing or does not match the checksum at its end.
func (c cache) get(key string) ([]byte, bool) {
	if c == "" {
		return nil, false
	}
	path := filepath.Join(string(c), key)
	data, err := os.ReadFile(path)
	n := len(data) - sha256.Size
	if err != nil || n < 0 || sha256.Sum256(data[:n]) != [sha256.Size]byte(data[n:]) {
		return nil, false
	}
	_ = os.Chtimes(path, time.Time{}, time.Now())
	return data[:n], true
}

func (c cache) put(key string, data []byte) {
	if c == "" {
		return
	}
	sum := sha256.Sum256(data)
	if writeWhole(filepath.Join(string(c), key), slices.Concat(data, sum[:])) == nil {
		c.prune()
	}
}

// compress returns data in gzip's format.
func (c cache) compress(data []byte) []byte {
	key := digest([]byte("best gzip"), data)
	if zipped, ok := c.get(key); ok {
		return zipped
	}
	zipped := gzipped(data)
	c.put(key, zipped)
	return zipped
}

// pack returns a program packed and compressed. Packer changes with the code that packs.
func (c cache) pack(program, packer []byte) ([]byte, error) {
	key := digest(packer, program)
	if zipped, ok := c.get(key); ok {
		return zipped, nil
	}
	packed, err := wasmpack.Pack(program)
	if err != nil {
		return nil, err
	}
	zipped := gzipped(packed)
	c.put(key, zipped)
	return zipped, nil
}

func gzipped(data []byte) []byte {
	var out bytes.Buffer
	w, _ := gzip.NewWriterLevel(&out, gzip.BestCompression) // the level is valid
	_, _ = w.Write(data)                                    // a buffer cannot fail
	_ = w.Close()
	return out.Bytes()
}

// prune drops the entries used longest ago, beyond a fixed total size.
func (c cache) prune() {
	const budget = 500 << 20
	entries, _ := os.ReadDir(string(c))
	var files []os.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b os.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	var total int64
	for _, f := range files {
		if total += f.Size(); total > budget {
			_ = os.Remove(filepath.Join(string(c), f.Name()))
		}
	}
}

// writeWhole writes a file so that no reader ever sees part of it.
func writeWhole(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	f, err := os.CreateTemp(filepath.Dir(path), ".partial-")
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(f.Name()) }()
	_, err = f.Write(data)
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = os.Chmod(f.Name(), 0o644)
	}
	if err != nil {
		return err
	}
	return os.Rename(f.Name(), path)
}
