package browsertest

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// firefoxPrefs keep Firefox from calling home.
func firefoxPrefs() []byte {
	const off = `toolkit.telemetry.enabled toolkit.telemetry.unified datareporting.healthreport.uploadEnabled
		datareporting.policy.dataSubmissionEnabled network.captive-portal-service.enabled network.connectivity-service.enabled
		app.update.auto app.normandy.enabled extensions.update.enabled extensions.getAddons.cache.enabled media.gmp-manager.updateEnabled
		browser.safebrowsing.malware.enabled browser.safebrowsing.phishing.enabled browser.safebrowsing.downloads.enabled
		browser.safebrowsing.blockedURIs.enabled dom.push.connection.enabled`
	prefs := object{
		"app.update.disabledForTesting": true, "network.dns.disablePrefetch": true, "browser.region.network.url": "", "network.trr.mode": 5,
		"marionette.port": 0, // any that is free
	}
	for name := range strings.FieldsSeq(off) {
		prefs[name] = false
	}
	var text []byte
	for name, value := range prefs {
		text = append(text, fill("user_pref(%s, %s);\n", []any{name, value})...)
	}
	return text
}

// Firefox starts that browser with a fresh profile. It speaks Marionette, its
// own form of WebDriver, so it needs no driver and no display.
func Firefox(t testing.TB) *Remote {
	t.Helper()
	program := need(t, "no Firefox: install firefox-esr", "firefox-esr", "firefox")
	profile := scratch(t)
	if err := os.WriteFile(filepath.Join(profile, "user.js"), firefoxPrefs(), 0o644); err != nil {
		t.Fatal(err)
	}
	launch(t, exec.Command(program, "--headless", "--marionette", "--no-remote", "--profile", profile), "HOME="+profile)

	m := &marionette{}
	eventually(t, func() error {
		port, err := os.ReadFile(filepath.Join(profile, "MarionetteActivePort"))
		if err == nil {
			m.conn, err = new(net.Dialer).DialContext(t.Context(), "tcp", "127.0.0.1:"+strings.TrimSpace(string(port)))
		}
		return err
	})
	m.in = bufio.NewReader(m.conn)
	t.Cleanup(func() {
		_, _ = m.send(command{name: "Marionette:Quit"}, object{})
		_ = m.conn.Close()
	})
	if _, err := m.receive(); err != nil { // its greeting
		t.Fatal(err)
	}
	r := &Remote{t, m.send}
	r.do(command{name: "WebDriver:NewSession"}, object{})
	return r.start()
}

// marionette exchanges JSON messages, each after its length and a colon.
type marionette struct {
	conn net.Conn
	in   *bufio.Reader
	sent int
}

func (m *marionette) receive() ([]byte, error) {
	_ = m.conn.SetDeadline(time.Now().Add(patience))
	var length int
	if _, err := fmt.Fscanf(m.in, "%d:", &length); err != nil {
		return nil, err
	}
	message := make([]byte, length)
	_, err := io.ReadFull(m.in, message)
	return message, err
}

func (m *marionette) send(c command, params any) (json.RawMessage, error) {
	m.sent++
	request := fill("[0,%s,%s,%s]", []any{m.sent, c.name, params})
	_ = m.conn.SetDeadline(time.Now().Add(patience))
	if _, err := fmt.Fprintf(m.conn, "%d:%s", len(request), request); err != nil {
		return nil, err
	}
	message, err := m.receive()
	if err != nil {
		return nil, err
	}
	var failure *struct{ Message string }
	var result struct{ Value json.RawMessage }
	if err := json.Unmarshal(message, &[]any{new(int), new(int), &failure, &result}); err != nil {
		return nil, err
	}
	if failure != nil {
		return nil, fmt.Errorf("firefox: %s", failure.Message)
	}
	return result.Value, nil
}
