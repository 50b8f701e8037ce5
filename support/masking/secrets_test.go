package masking

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"
)

// knowing returns Secrets with the given limit on a text, which have learnt secrets.
func knowing(maxText int, secrets ...string) *Secrets {
	k := &Secrets{MaxText: maxText, Learning: true}
	k.Learn(secrets...)
	k.Learnt()
	return k
}

func TestALongErrorKeepsBothEnds(t *testing.T) {
	x := func(n int) string { return strings.Repeat("x", n) }
	for _, c := range []struct{ text, want string }{
		{"exec: deadlock", "exec: deadlock"},
		{x(40), x(40)},
		{"exec " + x(1<<20) + ": deadlock", "exec xxxxxxxxxxxxxxx...[cut from 1048591 bytes]...xxxxxxxxxx: deadlock"},
		{strings.Repeat("€", 100), "€€€€€€...[cut from 300 bytes]...€€€€€€"},
		{"log in password=abc " + x(99) + " pin=1 is too short", "log in password=...[cut from 138 bytes]... is too short"},
		{"password=" + x(99) + " is long", "password=[REDACTED] is long"},
	} {
		if got := knowing(40).ErrorText(c.text, nil); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

// A secret may lie across either cut, or start in the part that is dropped and end in the part that is kept.
func TestNoSecretGetsThroughTheCutOfAnError(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...int) int { return choices[random.IntN(len(choices))] }
	filler := func() string { return strings.Repeat("é ", pick(0, 160, 330, 9000)+random.IntN(20)) }
	forms := []string{
		"%s", "%q", "password=%s", `"token": "%s"`, "db://ann:%s@h/x", "Bearer %s",
		"-----BEGIN PRIVATE KEY-----\n%s\n-----END PRIVATE KEY-----",
	}
	for range 500 {
		secret, form := strings.Repeat("Z7", pick(4, 20, 600, 5000)), forms[random.IntN(len(forms))]
		k := knowing(pick(0, 100, 3000))
		if len(form) == len("%s") { // nothing in the text gives it away
			k = knowing(k.MaxText, secret)
		}
		got := k.ErrorText("start "+filler()+fmt.Sprintf(form, secret)+" "+filler()+"end", nil)
		hasBothEnds := strings.HasPrefix(got, "start ") && strings.HasSuffix(got, " end")
		if strings.Contains(got, "Z") || !hasBothEnds {
			t.Fatalf("%s, with a secret of %d bytes: %s", form, len(secret), got)
		}
		if !utf8.ValidString(got) || len(got) > k.Limit()+40 {
			t.Fatalf("%d bytes under a limit of %d: %q", len(got), k.Limit(), got)
		}
	}
}

func TestASecretThatIsTooLongToLearnIsMaskedWhole(t *testing.T) {
	secret := strings.Repeat("a", MaxSecret) + "Z7Z7"
	if got := knowing(0, secret).ErrorText("bad key "+secret, nil); got != "bad key "+Redacted {
		t.Errorf("got %s", got)
	}
}

func TestALongErrorMayQuoteASecretOften(t *testing.T) {
	got := knowing(0, "hunter2").ErrorText("insert "+strings.Repeat("('hunter2'), ", 1000)+"failed", nil)
	if strings.Contains(got, "hunter2") || !strings.HasSuffix(got, "failed") {
		t.Errorf("got %s", got)
	}
}

func TestMaxText(t *testing.T) {
	long := strings.Repeat("x ", 10_000)
	for _, c := range []struct {
		maxText    int
		text, want string
	}{
		{0, long, long[:MaxString] + "...[cut from 20000 bytes]"},
		{-1, long, long[:MaxString] + "...[cut from 20000 bytes]"},
		{20_000, long, long},
		{math.MaxInt, long + "password=abc", long + "password=" + Redacted},
		{20_010, long + "db://ann:abc@h", long + "db://ann:" + Redacted + "...[cut from 20014 bytes]"},
		{4, "abcdef", "abcd...[cut from 6 bytes]"},
		{1, "€", "...[cut from 3 bytes]"},
	} {
		if got := knowing(c.maxText).Text(c.text, nil); got != c.want {
			t.Errorf("%d: got %d bytes that end in %q", c.maxText, len(got), got[max(0, len(got)-60):])
		}
	}
}
