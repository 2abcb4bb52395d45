package cli

import (
	"context"
	"errors"
	"flag"
	"net"
	"net/http"
	"time"

	"echino/build"
	"echino/internal/fault"
)

func init() {
	register(command{name: "serve", summary: "Build the site if need be, and serve it", setup: setupServe})
	register(command{name: "build", summary: "Write the static site, for any plain file host", setup: setupBuild})
}

// siteFlags declares what serve and build share, and returns what makes the site.
func siteFlags(flags *flag.FlagSet) func(e *env) (build.Site, error) {
	var files []string
	flags.Func("stock", "`STOCK` to assess and put on the front page; may be given more than once", func(file string) error {
		files = append(files, file)
		return nil
	})
	choice := modelChoiceFlags(flags)
	return func(e *env) (build.Site, error) {
		if len(files) == 0 && (choice.Model != "" || len(choice.With)+len(choice.Without) > 0) {
			return nil, fault.New("--model", "Add --stock, or leave it out: every site has Maine’s stocks under both models",
				"there is no stock to choose a model for")
		}
		note := func(step string) { e.note("%s", step) }
		return build.Make(e.ctx, build.Options{Source: e.Source, Stocks: files, Choice: *choice, Note: note})
	}
}

func noArgs(args []string) error {
	if len(args) > 0 {
		return fault.New("", "Add --help for the options", "%q is not expected here", args[0])
	}
	return nil
}

func setupBuild(flags *flag.FlagSet) func(*env, []string) error {
	out := flags.String("out", "dist", "`folder` for the site; other files in it are left alone")
	makeSite := siteFlags(flags)
	return func(e *env, args []string) error {
		if err := noArgs(args); err != nil {
			return err
		}
		if *out == "" {
			return fault.New("--out", "Name a folder", "the name is empty")
		}
		site, err := makeSite(e)
		if err != nil {
			return err
		}
		if err := site.Write(*out); err != nil {
			return err
		}
		e.printf("Wrote the site to %s\n", *out)
		return nil
	}
}

func setupServe(flags *flag.FlagSet) func(*env, []string) error {
	addr := flags.String("addr", "127.0.0.1:8080", "`address` to listen on; port 0 takes any free port")
	makeSite := siteFlags(flags)
	return func(e *env, args []string) error {
		if err := noArgs(args); err != nil {
			return err
		}
		if _, _, err := net.SplitHostPort(*addr); err != nil {
			return fault.New("--addr", "Give a host and a port, such as 127.0.0.1:8080", "%q is not an address", *addr)
		}
		listener, err := new(net.ListenConfig).Listen(e.ctx, "tcp", *addr)
		if err != nil {
			return fault.New("--addr", "Choose another, such as --addr 127.0.0.1:8081", "%v", err)
		}
		defer func() { _ = listener.Close() }()
		site, err := makeSite(e)
		if err != nil {
			return err
		}
		server := &http.Server{Handler: site.Handler(), ReadHeaderTimeout: 10 * time.Second}
		context.AfterFunc(e.ctx, func() { _ = server.Close() })
		e.printf("Echino is at http://%s/\n", listener.Addr())
		e.note("Press Ctrl+C to stop.")
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			return err
		}
		return nil
	}
}
