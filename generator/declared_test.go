package generator_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/decogen/decogen/generator"
	"github.com/decogen/decogen/internal/testutil"
)

// A grower makes random struct types, with a value in which each text and number is its own.
type grower struct {
	*rand.Rand
	types  strings.Builder
	leaves []leaf
}

type leaf struct {
	path, value string
	identifies  bool
}

func (g *grower) grow(path string, depth int) (typ, value string) {
	var fields, values string
	names := strings.Fields("ID UserID OrderUUID Limit RetryCount Valid Paid Name Grid Account SessionID TaxID Amount Idea")
	for _, i := range g.Perm(len(names))[:1+g.IntN(5)] {
		mark := fmt.Sprint(7_700_000 + len(g.leaves))
		field, literal, identifies := "int", mark, i < 5
		switch choice := g.IntN(9); {
		case choice < 2 && depth > 0:
			name := fmt.Sprint("Part", i)
			if field, literal = g.grow(path+"."+name, depth-1); choice == 0 {
				field, literal = "*"+field, "&"+literal
			}
			fields, values = fields+name+" "+field+"\n", values+name+": "+literal+", "
			continue
		case choice == 2:
			field, identifies = "any", false
		case choice == 3:
			field, literal, identifies = "map[string]int", `map[string]int{"id": `+mark+"}", false
		case choice == 4:
			field, literal, identifies = "[]int", "[]int{"+mark+"}", false
		case choice < 7:
			field, literal, identifies = "string", `"`+mark+`"`, i < 3
		}
		g.leaves = append(g.leaves, leaf{path + "." + names[i], mark, identifies})
		fields, values = fields+names[i]+" "+field+"\n", values+names[i]+": "+literal+", "
	}
	typ = "T" + strings.ReplaceAll(path, ".", "")
	fmt.Fprintf(&g.types, "type %s struct {\n%s}\n", typ, fields)
	return typ, typ + "{" + values + "}"
}

// With named, just what is named is logged; with ids, just what identifies or counts.
func TestOnlyWhatIsDeclaredIsLogged(t *testing.T) {
	g := &grower{Rand: rand.New(rand.NewPCG(1, 1))}
	var methods, bodies, calls string
	for i := range 30 {
		in, argument := g.grow(fmt.Sprintf("Do%d.in", i), 3)
		out, result := g.grow(fmt.Sprintf("Do%d.out", i), 3)
		signature := fmt.Sprintf("Do%d(in *%s) (out %s)", i, in, out)
		methods, bodies = methods+signature+"\n", bodies+"func (base) "+signature+" { return "+result+" }\n"
		calls += fmt.Sprintf("s.Do%d(&%s)\ns.Do%[1]d(nil)\n", i, argument)
	}
	var show, named, ids []string
	for _, l := range g.leaves {
		if g.IntN(4) == 0 && !strings.HasSuffix(l.path, "SessionID") && !strings.HasSuffix(l.path, "TaxID") {
			show, named = append(show, l.path), append(named, l.value)
		}
		if l.identifies {
			ids = append(ids, l.value)
		}
	}
	root := testutil.Module(t, "example.com/app", "examples")
	testutil.Write(t, root, map[string]string{"main.go": "package main\ntype base struct{}\ntype S interface {\n" + methods + "}\n" + g.types.String() + bodies +
		"func main() {\ns := SWithLog{Logger: logger}.Wrap(base{})\n" + calls + "}\n",
		"logger.go": `package main; import ("log/slog"; "os"); var logger = slog.New(slog.NewTextHandler(os.Stdout, nil))`})
	for values, want := range map[string][]string{"named": named, "ids": ids} {
		request := generator.Request{Dir: root, Types: []string{"S"}, Kinds: []string{"log"}, Values: values, ImportSupport: true}
		if values == "named" {
			request.Show = show
		}
		testutil.Generate(t, request)
		got := regexp.MustCompile(`\b77\d{5}\b`).FindAllString(testutil.Go(t, root, "run", "."), -1)
		slices.Sort(got)
		if got = slices.Compact(got); len(want) < 20 || !slices.Equal(got, want) {
			t.Errorf("%s:\ngot  %v\nwant %v\n%v", values, got, want, g.leaves)
		}
	}
}

func TestDeclaredValuesNeedNoRenderer(t *testing.T) {
	for _, request := range []generator.Request{
		{Kinds: []string{"log"}, Values: "ids"}, {Kinds: []string{"log"}, Show: []string{"user.Name"}},
		{Kinds: []string{"otel"}, Values: "ids"}, {Kinds: []string{"otel"}, Values: "named", Attr: []string{"user.ID"}},
	} {
		root, _, support := generated(t, request)
		if support > 4200 || strings.Contains(testutil.Go(t, root, "list", "./..."), "/render") {
			t.Errorf("%+v: %d lines of support, or the renderer", request, support)
		}
	}
	root, _, _ := generated(t, generator.Request{Kinds: []string{"log"}, Values: "ids", ImportSupport: true})
	testutil.Go(t, root, "build", "-o", "app", ".")
	if linked := regexp.MustCompile(`T .*support/render\.\(.*`).FindString(testutil.Go(t, root, "tool", "nm", "app")); linked != "" {
		t.Errorf("the program links %s", linked)
	}
}

func TestNamesToMaskAreDeclaredOnce(t *testing.T) {
	for _, values := range []string{"ids", "all"} {
		root, _, _ := generated(t, generator.Request{Values: values, Redact: []string{"key:tenant"}, ImportSupport: true})
		source := testutil.Read(t, root, "store_decogen.go")
		if strings.Count(source, `"tenant"`) != 1 || !strings.Contains(source, "\nvar decogenStoreMask = ") {
			t.Errorf("with --values %s, the names are not in one variable:\n%s", values, source)
		}
	}
}

const cards = `package main

import (
	"errors"
	"log/slog"
	"os"
)

type Card struct{ Number string }

type Wallet interface {
	AddCard(number string) error
	Pay(card Card, reason string) error
}

type wallet struct{}

func (wallet) AddCard(number string) error     { return errors.New("declined " + number) }
func (wallet) Pay(card Card, _ string) error { return errors.New("declined " + card.Number) }

func main() {
	w := WalletWithLog{Logger: slog.New(slog.NewTextHandler(os.Stdout, nil))}.Wrap(wallet{})
	_, _ = w.AddCard("4111111111111111"), w.Pay(Card{"5500000000000004"}, "")
}
`

func TestASecretByItsOwnerIsMaskedUnlessItIsNamed(t *testing.T) {
	root := testutil.Module(t, "example.com/app", "examples")
	testutil.Write(t, root, map[string]string{"main.go": cards})
	named := []string{"AddCard.number", "card.Number"}
	for _, c := range []struct {
		generator.Request
		times int // each number is logged as an argument and in the error, or not at all
	}{
		{generator.Request{Values: "all"}, 0},
		{generator.Request{Values: "ids", Keys: []string{"number"}}, 0},
		{generator.Request{Values: "ids", Show: named}, 2},
		{generator.Request{Values: "all", Show: named}, 2},
		{generator.Request{Values: "all", Reveal: []string{"number", "Number"}}, 2},
	} {
		c.Dir, c.Types, c.Kinds, c.ImportSupport = root, []string{"Wallet"}, []string{"log"}, true
		testutil.Generate(t, c.Request)
		out := testutil.Go(t, root, "run", ".")
		if strings.Count(out, "4111111111111111") != c.times || strings.Count(out, "5500000000000004") != c.times {
			t.Errorf("--values %s, showing %v and revealing %v:\n%s", c.Values, c.Show, c.Reveal, out)
		}
	}
}
