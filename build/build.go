// Package build makes the static site, writes it to a folder and serves it.
package build

import (
	"context"
	"io/fs"
	"path"
	"strings"

	"echino/internal/core/adaptive"
	"echino/static"
	"echino/web/harvest"
)

// Options say what to build.
type Options struct {
	// Source holds the module's files, as in a clone.
	Source fs.FS
	// Stocks are the paths of stocks for the front page, ahead of Maine's.
	Stocks []string
	// Choice overrides those stocks' own choice of model.
	Choice adaptive.Choice
	// Note, if not nil, is told of each slow step.
	Note func(step string)
}

// Site is every file of the site, by its path.
type Site map[string][]byte

type builder struct {
	Options
	cache cache
	site  Site
	// assets gives the path of each file whose name holds a hash, by its plain name.
	assets map[string]string
}

// Make builds the site. Only what has changed since an earlier build is made afresh.
func Make(ctx context.Context, options Options) (Site, error) {
	b := &builder{Options: options, cache: userCache(), site: Site{}, assets: map[string]string{}}
	stocks, err := b.addStocks(ctx)
	if err != nil {
		return nil, err
	}
	binaries, glue, err := b.compile(ctx)
	if err != nil {
		return nil, err
	}
	if err := b.addPrograms(ctx, binaries); err != nil {
		return nil, err
	}
	b.addAsset("site.css", static.Join(nil, "css/*.css"))
	b.addAsset("site.js", static.Join(glue, "engine/start-go.js", "js/*.js"))
	b.addAsset("worker.js", static.Join(glue, "engine/start-go.js", "engine/worker.js"))
	if err := b.addApp(); err != nil {
		return nil, err
	}
	b.addNotFound()
	return b.site, b.addPage(harvest.FirstScreen(stocks))
}

// cached returns the cache's entry for key, making it if need be.
func (b *builder) cached(key, step string, produce func() ([]byte, error)) ([]byte, error) {
	if data, ok := b.cache.get(key); ok {
		return data, nil
	}
	if b.Note != nil {
		b.Note(step + "…")
	}
	data, err := produce()
	if err == nil {
		b.cache.put(key, data)
	}
	return data, err
}

// addAsset adds a file under a name that changes with its contents, so that it
// can be cached for ever and versions cannot mix.
func (b *builder) addAsset(name string, data []byte) { b.add(name, "", data) }

// addPacked adds a large file already compressed, since many hosts compress
// nothing. The page unpacks it. Its name does not end in .gz, which some hosts
// would take as leave to unpack it on the way.
func (b *builder) addPacked(name string, data []byte) {
	b.add(name, packedMark, b.cache.compress(data))
}

const packedMark = ".gz"

func (b *builder) add(name, mark string, data []byte) {
	ext := path.Ext(name)
	b.assets[name] = "assets/" + strings.TrimSuffix(name, ext) + mark + "." + digest(data)[:12] + ext
	b.site[b.assets[name]] = data
}
