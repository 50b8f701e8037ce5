package main

import (
	"strings"
	"testing"
)

func TestCanMatch(t *testing.T) {
	for _, c := range []struct{ flags, good, bad string }{
		{"keys", "path sku2 api_version api-version größe", "path] [path -path - *path path; “path”"},
		{"redact reveal", "email Get.email Tx.Get*.email e-mail $ref og:title key:X-Tenant Get.key:a.b key:user[email]",
			`path] -email - email; “email” email" *token req.User.Home.Street email. key:tenant] key: email:`},
		{"show", "id Update.req.User.ID Get*.id", "id] req..ID req.*"},
		{"attr", "id user.id=Get.req.ID", "id] id="},
		{"entity", "user=id user=Get.req.ID", "user=id]"},
		{"role", "read:Get* write:Tx.[A-Z]*", "read:Get] read:Get()"},
		{"only skip force", "Get * retry:Put my-kind:Tx.?et", "Get] Get() retry: -Get"},
		{"force", "lock:Open.stream lock:Tx.Open.stream", "lock:Open.stream]"},
		{"cache invalidate stream", "Get* Tx.Get [^A-Z]*", "Get*] Get|Find"},
		{"follow", "Tx *Store database/sql/driver.Tx gopkg.in/x.v2.*", "Tx] Tx;"},
		{"signal fails", "ErrGone io.EOF Get*:example.com/a-b/v2.ErrGone ./errs.Gone", "ErrGone] *NotFound io.EOF; Err*"},
		{"optional", "net/http.Flusher File:io.Seeker io/fs.File:io.Seeker", "io.Seeker]"},
	} {
		for flag := range strings.FieldsSeq(c.flags) {
			for want, entries := range map[bool]string{true: c.good, false: c.bad} {
				for entry := range strings.FieldsSeq(entries) {
					if canMatch(flag, entry) != want {
						t.Errorf("canMatch(%q, %q) = %t", flag, entry, !want)
					}
				}
			}
		}
	}
}

func TestEachRuleHasAForm(t *testing.T) {
	for _, o := range options() {
		if o.adds && o.name != "var" && ruleForms[o.name] == "" {
			t.Errorf("ruleForms lacks %s", o.name)
		}
	}
}
