package cli

import (
	"cmp"
	"errors"
	"flag"
	"strings"

	"echino/internal/core/growth/tags"
	"echino/internal/core/mortality/read"
	"echino/internal/core/mortality/sizefreq"
	"echino/internal/fault"
	"echino/internal/numfmt"
)

func init() {
	register(command{name: "mortality sizes", args: "SIZES [--tags TAGS]", summary: "Estimate growth and mortality from sizes, tag returns or both", setup: func(flags *flag.FlagSet) func(*env, []string) error {
		files, settings, asJSON, seed := mortalityFileFlags(flags), mortalitySettingFlags(flags), jsonFlag(flags), seedFlag(flags)
		return func(e *env, args []string) error {
			joint, err := files.read(args)
			if err != nil {
				return err
			}
			e.read(joint.Readings()...)
			settings.Seed = *seed
			req, unit, err := joint.Request(*settings)
			if err != nil {
				return err
			}
			result, err := sizefreq.Fit.Call(e.ctx, e.runner, req, nil)
			if err != nil {
				return files.name(err)
			}
			result.Unit, result.Warnings = unit, append(append([]string{}, joint.Warnings()...), result.Warnings...)
			e.warn(result.Warnings)
			if *asJSON {
				return e.json(result)
			}
			e.printSizeFit(result)
			return nil
		}
	}})
}

// mortalityFiles are the tables of mortality sizes, and how to read each.
type mortalityFiles struct {
	flags                 *flag.FlagSet
	sizes, fished, tagged string
	readSizes, readFished func(path string) (read.Source, error)
	readTags              func(path string) (tags.Data, error)
	factor                *float64
}

func mortalityFileFlags(flags *flag.FlagSet) *mortalityFiles {
	f := &mortalityFiles{flags: flags, readSizes: mortalityTableFlags(flags, read.SizeFields), factor: sizeFactorFlag(flags)}
	flags.StringVar(&f.tagged, "tags", "", "`file` of tag returns")
	flags.StringVar(&f.fished, "fished", "", "`file` of sizes from a fished site, for the two-step estimate of F; it may be SIZES, with --fished-where")
	prefixed(flags, "tag-", func(own *flag.FlagSet) { f.readTags = tagFlags(own) })
	prefixed(flags, "fished-", func(own *flag.FlagSet) { f.readFished = mortalityTableFlags(own, read.SizeFields) })
	return f
}

func (f *mortalityFiles) read(args []string) (j read.Joint, err error) {
	if err := cmp.Or(needs(f.flags, "tag-", "tags"), needs(f.flags, "fished-", "fished")); err != nil {
		return j, err
	}
	j.Factor = *f.factor
	if len(args) > 0 || f.tagged == "" {
		if f.sizes, err = oneArg(args, "table of sizes"); err != nil {
			return j, err
		}
		if j.Sizes, err = readSample(f.readSizes(f.sizes)); err != nil {
			return j, err
		}
	}
	if f.fished != "" {
		if j.Fished, err = readSample(f.readFished(f.fished)); err != nil {
			return j, renameFlags(err, "fished-")
		}
	}
	if f.tagged != "" {
		j.Tags, err = f.readTags(f.tagged)
	}
	return j, renameFlags(err, "tag-")
}

func readSample(s read.Source, err error) (read.Sizes, error) {
	if err != nil {
		return read.Sizes{}, err
	}
	return read.Sample(s.Table, s.Chosen)
}

// name adds to an error of the fit the file that it is about.
func (f *mortalityFiles) name(err error) error {
	e, ok := errors.AsType[*fault.Error](err)
	switch {
	case ok && strings.HasPrefix(e.Place, "tag"):
		return fault.In(f.tagged, err)
	case ok && strings.HasPrefix(e.Place, "fished"):
		return fault.In(f.fished, err)
	}
	return fault.In(f.sizes, err)
}

func mortalitySettingFlags(flags *flag.FlagSet) *sizefreq.Settings {
	s := &sizefreq.Settings{Parameters: map[sizefreq.Name]sizefreq.Choice{}}
	numberVar(flags, &s.LegalSize, "legal-size", 0, "`size` from which fishing mortality F acts; giving it frees F")
	numberVar(flags, &s.ClassWidth, "class-width", 0, "`width` of the size classes (default about 30 classes)")
	numberVar(flags, &s.From, "from-size", 0, "leave out animals below this `size`")
	assignFlag(flags, "fix", "hold parameters at `name=value`, such as muK=0.3,b=0", func(n sizefreq.Name, x float64) { s.Parameters[n] = sizefreq.Choice{Value: x} })
	flags.Func("free", "estimate the parameters with these `names`: muL, sigmaL, muK, sigmaK, Z, b, F, muPsi, sigmaPsi, measurementError", func(text string) error {
		for word := range strings.SplitSeq(text, ",") {
			n, err := sizefreq.ParseName(word)
			if err != nil {
				return inFlag(err)
			}
			s.Parameters[n] = sizefreq.Choice{Free: true}
		}
		return nil
	})
	return s
}

// assignFlag declares a flag that gives parameters their values.
func assignFlag(flags *flag.FlagSet, name, usage string, set func(sizefreq.Name, float64)) {
	pairsFlag(flags, name, usage, func(word string, x float64) error {
		n, err := sizefreq.ParseName(word)
		if err != nil {
			return inFlag(err)
		}
		set(n, x)
		return nil
	})
}

func (e *env) printSizeFit(r sizefreq.Result) {
	if r.Sizes != nil {
		e.printf("%s animals in classes %s wide: %v.\n", numfmt.Short(r.Sizes.N, 3), strings.TrimSpace(numfmt.Short(r.Sizes.Width, 4)+" "+r.Unit), r.Sizes.Test)
	}
	if r.Increments != nil {
		e.printf("%s tag returns: %v.\n", numfmt.Int(r.Increments.N), r.Increments.Test)
	}
	e.printf("\n")
	e.table(r.Table(sizefreq.Name.Typed))
	if r.ReferenceSize > 0 {
		e.printf("The reference size is %s.\n", numfmt.Number(r.ReferenceSize))
	}
	if f := r.Fished; f != nil {
		e.printf("\nFished site, %s animals: %v.\n\n", numfmt.Short(f.Sizes.N, 3), f.Sizes.Test)
		e.table(r.FishedTable(sizefreq.Name.Typed))
	}
	if _, relative := r.Estimates[sizefreq.MuKOverZ]; relative {
		e.printf("\nSizes alone give only the ratio muK/Z, not muK or Z themselves.\n")
	}
	if len(r.Notes) > 0 {
		e.printf("\n%s\n", strings.Join(r.Notes, "\n"))
	}
}
