package cli

import (
	"flag"
	"os"
	"path/filepath"
	"runtime/debug"

	"echino/internal/core/fit"
	"echino/internal/core/project"
	"echino/internal/fault"
	"echino/web/report"
)

func init() {
	register(command{name: "report", args: "STOCK", summary: "Fit the model and write a self-contained HTML report", setup: func(flags *flag.FlagSet) func(*env, []string) error {
		load, plan := fitFlags(flags), scenarioFlags(flags)
		var to reportFiles
		flags.StringVar(&to.html, "out", "", "`file` for the report, in place of standard output")
		flags.StringVar(&to.draws, "draws-out", "", "CSV `file` for the draws, as R's posterior package reads them")
		plain := flags.Bool("plain-names", false, "name the draws L50_1998 and not L50[1998], as R's as_draws_rvars needs")
		flags.StringVar(&to.charts, "charts-out", "", "`folder` for each chart as SVG, and each chart and table as CSV")
		second := flags.String("compare", "", "a second `STOCK` to fit with the same options and set beside the first")
		modeOnly := flags.Bool("mode-only", false,
			"for a stock with fleets, report the mode and its standard errors, and draw nothing")
		refit := flags.Bool("refit-checks", false, "for a stock with fleets, also run the checks that fit it again")
		force := flags.Bool("force", false, "replace files that exist")
		return func(e *env, args []string) (err error) {
			var a, b project.Run
			if a.Stock, a.Settings, err = load(e, args); err != nil {
				return err
			}
			e.fits(a.Stock)
			if given(flags, "compare") {
				if b.Stock, b.Settings, err = load(e, []string{*second}); err != nil {
					return err
				}
			}
			scenarios, err := plan(a.Stock, report.CatchLevels(a.Stock))
			if err != nil {
				return err
			}
			if err := to.check(*force); err != nil {
				return err
			}
			req := report.Request{Run: a, Other: b, Scenarios: scenarios, Plan: plan, Refit: *refit, Build: commit(), Fit: e.fit}
			req.PlainNames = *plain
			switch {
			case *plain && to.draws == "":
				return fault.New("--plain-names", "Add --draws-out FILE", "there is no file of draws for it to apply to")
			case !*modeOnly:
			case a.Stock.General == nil:
				return fault.New("--mode-only", "Leave it out, or use assess --mode-only",
					"only a stock with fleets has a report of its mode")
			case to.draws != "":
				return fault.New("--draws-out", "Leave out that or --mode-only", "the mode alone has no draws")
			default:
				req.Fit = e.fitMode
			}
			r, err := report.Make(e.ctx, e.runner, req)
			if err != nil {
				return err
			}
			return to.write(e, r)
		}
	}})
}

// fit samples a run's posterior, and writes its warnings.
func (e *env) fit(run project.Run) (*fit.Result, error) {
	result, err := fit.Run(e.ctx, e.runner, run.Stock, run.Settings, e.progress("sampling"))
	if err == nil {
		e.warn(result.Warnings)
	}
	return result, err
}

// fitMode is fit with no draws.
func (e *env) fitMode(run project.Run) (*fit.Result, error) {
	result, err := e.modeWithErrors(run.Stock)
	if err == nil {
		e.warn(result.Warnings)
	}
	return result, err
}

// commit names the source that the program was built from, if Go recorded it.
func commit() (text string) {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, s := range info.Settings {
			switch {
			case s.Key == "vcs.revision":
				text = "commit " + s.Value[:min(len(s.Value), 12)]
			case s.Key == "vcs.modified" && s.Value == "true":
				text += " with changes"
			}
		}
	}
	return text
}

// reportFiles are the places that report writes to. Any may be empty.
type reportFiles struct{ html, draws, charts string }

// check finds before the fit what would stop the writing.
func (to reportFiles) check(force bool) error {
	if to.html != "" && filepath.Clean(to.html) == filepath.Clean(to.draws) {
		return &fault.Error{File: to.html, Cause: "this is named for both the report and the draws", Fix: "Give them different names"}
	}
	for _, path := range []string{to.html, to.draws, to.charts} {
		if path == "" {
			continue
		}
		if err := checkFree(path, force); err != nil {
			return err
		}
		if _, err := os.Stat(filepath.Dir(path)); err != nil && path != to.charts && filepath.Dir(path) != filepath.Clean(to.charts) {
			return &fault.Error{File: path, Cause: "there is no such folder", Fix: "Make it first"}
		}
	}
	return nil
}

func (to reportFiles) write(e *env, r report.Report) error {
	if to.charts != "" {
		files, err := r.Files(e.ctx, nil)
		if err != nil {
			return err
		}
		err = os.MkdirAll(to.charts, 0o755)
		for i := 0; i < len(files) && err == nil; i++ {
			err = os.WriteFile(filepath.Join(to.charts, files[i].Name), files[i].Data, 0o644)
		}
		if err != nil {
			return unwritable(to.charts, err)
		}
		e.note("Wrote %d files in %s", len(files), to.charts)
	}
	save := func(path string, data []byte, err error) error {
		switch {
		case err != nil:
		case path == "":
			_, err = e.stdout.Write(data)
		default:
			if err = unwritable(path, os.WriteFile(path, data, 0o644)); err == nil {
				e.note("Wrote %s", path)
			}
		}
		return err
	}
	if to.draws != "" {
		data, err := r.Draws(e.ctx, nil)
		if err := save(to.draws, data, err); err != nil {
			return err
		}
	}
	data, err := r.HTML(e.ctx, nil)
	return save(to.html, data, err)
}
