package masking

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/decogen/decogen/support/calls"
)

func masked(text string) string { return strings.ToValidUTF8(new(Secrets).Text(text, nil), "\ufffd") }

func TestSecretsInText(t *testing.T) {
	for _, text := range []string{ // § is the secret
		"password=§", "a=1&password=§&b=2", "host=db password='§' port=5", "Server=db;Password=§;Port=1", "DB_PASSWORD=§",
		"run --token § -v", "--api-key=§", `{"password":"§","n":1}`, `{"a":"{\"token\":\"§\"}"}`, "Authorization: §", "x\nsecret: §\ny: 1",
		"<Password>§</Password>", "https://h/p?sig=§&a=1", "https://h/p?key=§", "/cb?code=§&state=1", "pw=§", "https://h/#access_token=§", "ann:§@tcp(db)/x",
		"got Bearer §", "https://§@h/repo", "CREATE USER u PASSWORD '§'", "redirect=x%3Ftoken%3D§%26a", "{User:ann Password:§}",
		"https://h/?a=1&amp;sig=§&amp;b=2 x", `"https://h/?a=1\u0026sig=§\u0026b=2"`, `"https:\/\/ann:§@h\/p"`, `a=1\npin=§`, `C:\token=§`,
		"user%5Bpassword%5D=§&a=1", "q=%7B%22pin%22%3A%22§%22%7D", "u=x%3Fsig%3D§", "signature=§&a=1", "client_assertion=§", "JSESSIONID=§",
		"name=\"password\"\r\n\r\n§\r\n--b", `<add key="ApiKey" value="§"/>`, "- name: DB_PASSWORD\n  value: §\n", `{"name": "pin", "value": "§"}`,
		"<Name>token</Name><Value>§</Value>", `["--password", "§", "-v"]`, "curl -u ann:§ h", "curl --user 'ann:§' h", "login ann password § x",
		"the password is §", "API key: §", "secret key = §", "card number: §", "https://hooks.slack.com/services/§ failed", "bearer\t§",
		"-----BEGIN RSA PRIVATE KEY-----§-----END RSA PRIVATE KEY-----",
	} {
		if got, want := masked(strings.ReplaceAll(text, "§", "Zq7hunter2Xv")), strings.ReplaceAll(text, "§", Redacted); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestLongSecretsInText(t *testing.T) {
	for text, want := range map[string]string{
		"authorization=Bearer abc a=1":     "authorization=§ a=1",
		"{Token:Basic abc User:ann}":       "{Token:§ User:ann}",
		"https://h/share#Zq7hunter2Xv9abc": "https://h/share#§",
		"bad token 0123456789abcdef here":  "bad token § here",
	} {
		if got, want := masked(text), strings.ReplaceAll(want, "§", Redacted); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestHarmlessTextIsKept(t *testing.T) {
	for _, text := range []string{
		"refresh token: connection refused", `secret "db" not found`, "pageToken=abc", "max_tokens=512", "has_password=true",
		"UPDATE t SET password = $1", "ann@example.com", "git@host:repo.git", "token.go:12: bad", "the bearer of news",
		"app:1.2@sha256:0123", "Basic training", "12:30@home", "/rates?code=NO&from=2026-01-01",
		"docker run -u 1000:1000 app", "parse private key: x509: malformed", "the password is too short", "password expired 2026-01-01",
		"token count: 100000", "cache key: user-123456", "https://h/doc#section-4.2.10-Notes", "https://h/p#issuecomment-1234567890",
		`["--password-stdin", "--verbose"]`, "signature=func(int) error", "- name: PORT\n  value: 8080", "unexpected token '}' at 12",
	} {
		if got := masked(text); got != text {
			t.Errorf("got  %s\nwant %s", got, text)
		}
	}
}

// hostile are pieces of text that invite the scanner to look far ahead.
var hostile = []string{"a", "a:", "://", "a://b:", "token=", `token="`, "token:[", `"token",`, "<token>", "<token ", "Bearer ", "-----BEGIN ",
	"token: the ", "x:y@", "token%3D", "--token ", "eyJ.", `token=\`, "token:|", "cookie:", " ",
	`:\/\/`, "://#", "-u a:", "password 1", "api key:", `"a"</`, `"token" v`, "%22token%22%3A", "name=\"pin\"\r\n\r\n", `-a",`, `\n`, "token=Bearer ", `a" `, `a"`, `"`}

// BenchmarkScanner reports the worst ratio, over the hostile texts, of the time
// for 64 KiB to that for 8 KiB. Linear time makes that 8.
func BenchmarkScanner(b *testing.B) {
	fastest := map[string][2]float64{}
	for b.Loop() {
		for _, piece := range hostile {
			times := fastest[piece]
			for i, size := range []int{8 << 10, 64 << 10} {
				s := scanner{text: strings.Repeat(piece, size/len(piece))}
				start := calls.Now()
				s.scan(len(s.text))
				if took := float64(calls.Now() - start); times[i] == 0 || took < times[i] {
					times[i] = took
				}
			}
			fastest[piece] = times
		}
	}
	worst, at := 0.0, ""
	for piece, times := range fastest {
		if ratio := times[1] / times[0]; ratio > worst {
			worst, at = ratio, piece
		}
	}
	b.Logf("the worst is %q", at)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(worst, "ratio")
}

// Text that breaks off within any syntax must not lead the scanner out of bounds.
func TestScannerStaysWithinTheText(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := slices.Concat(hostile, strings.Fields(`password value Value> </ is key identified by ' ] { = : , %22 %5D \u0026 &amp; # @ <![CDATA[ -u`))
	for range 100_000 {
		var text string
		for range 1 + random.IntN(7) {
			text += pieces[random.IntN(len(pieces))] + " "[random.IntN(2):]
		}
		s := scanner{text: text[:len(text)-random.IntN(min(len(text), 4))]}
		s.scan(len(s.text))
		for _, found := range s.spans {
			if found.start < 0 || found.start >= found.end || found.end > len(s.text) {
				t.Fatalf("%q: masks %v", s.text, found)
			}
		}
	}
}

func FuzzText(f *testing.F) {
	for _, piece := range hostile {
		f.Add(piece+piece, "x")
	}
	f.Fuzz(func(t *testing.T, text, secret string) {
		if got := masked(text); !utf8.ValidString(got) || len(got) > 12*MaxString {
			t.Errorf("got %q", got)
		}
		known := Secrets{Learning: true}
		known.Learn(secret)
		known.Learnt()
		known.Text(text, Mask{"a": true, "token": false})
	})
}

func TestSecretNames(t *testing.T) {
	for want, names := range map[bool]string{
		true:  "password newPassword password2 PGPASSWORD pass_word accessToken IDToken JWTToken tokens api_key APIKey APIKeys apikey X-Api-Key Set-Cookie Proxy-Authorization privateKey credentials client_secret",
		false: "tokenizer secretary key keys api author passenger compass private id cookiecutter",
	} {
		for name := range strings.FieldsSeq(names) {
			if MasksName(name, FormText) != want {
				t.Errorf("MasksName(%s) = %v", name, !want)
			}
		}
	}
}

func TestText(t *testing.T) {
	for text, want := range map[string]string{
		`Get "https://u:p@ss@h/x": and amqp://:p@h`: `Get "https://u:[REDACTED]@h/x": and amqp://:[REDACTED]@h`,
		"db://u:p/w#d@h":                      "db://u:[REDACTED]@h",
		"http://h:80/a@b http://[::1]/@c u@h": "http://h:80/a@b http://[::1]/@c u@h",
		"/p?token=a&b=c&api_key=d#e":          "/p?token=[REDACTED]&b=c&api_key=[REDACTED]#e",
		"WHERE password=? AND a=?&":           "WHERE password=? AND a=?&",
		"x" + strings.Repeat("é", 600):        "x" + strings.Repeat("é", 511) + "...[cut from 1201 bytes]",
	} {
		if got := masked(text); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}
