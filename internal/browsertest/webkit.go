package browsertest

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// WebKit starts WebKitGTK, the engine of Safari, on a display of its own. It is
// not Safari: touch, and iOS's limits on memory and storage, are not tested by it.
func WebKit(t testing.TB) *Remote {
	t.Helper()
	const why = "no WebKit: install webkit2gtk-driver and xvfb"
	driver := need(t, why, "WebKitWebDriver")
	browsers, _ := filepath.Glob("/usr/lib/*/webkit2gtk-*/MiniBrowser")
	browser := need(t, why, browsers...)
	display := virtualDisplay(t, need(t, why, "Xvfb"))

	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	_ = listener.Close()
	launch(t, exec.Command(driver, "--host=127.0.0.1", "--port="+port), "DISPLAY="+display, "HOME="+scratch(t),
		"WEBKIT_DISABLE_COMPOSITING_MODE=1", "LIBGL_ALWAYS_SOFTWARE=1", "NO_AT_BRIDGE=1")
	base := "http://127.0.0.1:" + port
	eventually(t, func() error {
		_, err := webDriver(http.MethodGet, base+"/status", nil)
		return err
	})

	options := object{"webkitgtk:browserOptions": object{"binary": browser, "args": []string{"--automation"}}}
	reply, err := webDriver(http.MethodPost, base+"/session", object{"capabilities": object{"alwaysMatch": options}})
	var session struct{ SessionID string }
	if err = errors.Join(err, json.Unmarshal(reply, &session)); err != nil {
		t.Fatal(err)
	}
	base += "/session/" + session.SessionID
	t.Cleanup(func() { _, _ = webDriver(http.MethodDelete, base, nil) })
	r := &Remote{t, func(c command, params any) (json.RawMessage, error) {
		if c.path == "" {
			return nil, errors.ErrUnsupported
		}
		return webDriver(http.MethodPost, base+"/"+c.path, params)
	}}
	return r.start()
}

// virtualDisplay starts an X server, and returns its name.
func virtualDisplay(t testing.TB, xvfb string) string {
	t.Helper()
	cmd := exec.Command(xvfb, "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1400x1300x24")
	out, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	launch(t, cmd)
	number, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		t.Fatalf("Xvfb did not start: %v", err)
	}
	return ":" + strings.TrimSpace(number)
}

// webDriver sends one request, and returns the value of its reply.
func webDriver(method, address string, params any) (json.RawMessage, error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	var body []byte
	if params != nil {
		body, _ = json.Marshal(params) // they are plain data
	}
	request, err := http.NewRequestWithContext(ctx, method, address, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	var reply struct{ Value json.RawMessage }
	if err := json.NewDecoder(response.Body).Decode(&reply); err != nil {
		return nil, err
	}
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("webkit: %s", reply.Value)
	}
	return reply.Value, nil
}
