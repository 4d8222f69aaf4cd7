package cmd

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/operators"
)

const checkout = ".."

var update = flag.Bool("update", false, "rewrite the generated pages")

const operatorsIntroduction = `# Operators

To use an operator, name it in a [step of a pipeline](pipelines.md#steps), and set its parameters there. This generated page lists them with their defaults, and [the glossary](glossary.md) has the terms.
For an operator's method and the meaning and range of each parameter, ask the command:

` + "```sh\ncutwork operators k-flip\n```\n\n```output\n" + `k-flip (mutation)
...
  k = 10  (integer, at least 1)
      The number of flips, or half of the vertices if that is fewer.
` + "```\n"

func operatorReference() string {
	var page strings.Builder
	page.WriteString(operatorsIntroduction)
	role := ""
	for _, d := range operators.Registry().All() {
		if string(d.Role()) != role {
			role = string(d.Role())
			fmt.Fprintf(&page, "\n## %s%s\n\n", strings.ToUpper(role[:1]), strings.ReplaceAll(role[1:], "-", " "))
			page.WriteString("| Operator | What it does | Parameters |\n|---|---|---|\n")
		}
		var defaults []string
		for _, p := range d.Params() {
			defaults = append(defaults, fmt.Sprintf("`%s=%s`", p.Name, defaultOf(p)))
		}
		fmt.Fprintf(&page, "| `%s` | %s | %s |\n", d.Name, d.Summary, strings.Join(defaults, ", "))
	}
	return page.String()
}

func TestOperatorReferenceIsCurrent(t *testing.T) {
	path := filepath.Join(checkout, "docs", "operators.md")
	if *update {
		if err := os.WriteFile(path, []byte(operatorReference()), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if page, err := os.ReadFile(path); err != nil || string(page) != operatorReference() {
		t.Errorf("%s is out of date; run this test with -update (%v)", path, err)
	}
}
