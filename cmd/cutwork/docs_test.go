package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/operators"
)

var (
	update   = flag.Bool("update", false, "rewrite the generated pages")
	checkout = filepath.Join("..", "..")
)

const operatorTerms = `
To use an operator, name it in a [step of a pipeline](pipelines.md#steps), and set its parameters there. The descriptions use these terms:

| Term | Meaning |
|---|---|
| Flip, gain | A flip moves one vertex to the other side. Its gain is what that adds to the value of the solution |
| Optimality cut | The rule that a vertex's gain is not positive, which every best solution meets. It is violated if the gain is positive, and tied if it is 0 |
| Typical gain | The usual size of a vertex's gain in a random solution. Temperatures are multiples of it, so one setting suits graphs of any degree and weights |
| Mirror image | The same solution with its two sides swapped |
| Child, mate | A child starts as a copy of its first parent. A crossover combines it with its mate, which by default is the second parent |
| Sweep | One pass over all vertices |
| Metropolis rule | A move that loses nothing is kept. One that loses is kept with probability exp(-loss / temperature) |
| Tabu | A vertex that was flipped lately is tabu, and may not be flipped back for a while |
| Epoch | The generations from one [restart](pipelines.md#restarts) to the next |
| Unit of work | About one visit to an edge. Work is [counted, never timed](library.md#counting-work) |
`

func operatorReference() string {
	var page strings.Builder
	page.WriteString("# Operators\n\nThis page is generated from the operators' own descriptions. `cutwork operators NAME` prints the same.\n")
	page.WriteString(operatorTerms)
	role := ""
	for _, d := range operators.Registry().All() {
		if string(d.Role()) != role {
			role = string(d.Role())
			fmt.Fprintf(&page, "\n## %s%s\n", strings.ToUpper(role[:1]), strings.ReplaceAll(role[1:], "-", " "))
		}
		fmt.Fprintf(&page, "\n### %s\n\n%s\n", d.Name, strings.TrimSpace(d.Summary+" "+d.Details))
		for i, p := range d.Params() {
			if i == 0 {
				page.WriteString("\n| Parameter | Default | Values | Meaning |\n|---|---|---|---|\n")
			}
			fmt.Fprintf(&page, "| `%s` | %s | %s | %s |\n", p.Name, defaultOf(p), valuesOf(p), p.Help)
		}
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

var (
	codeBlock = regexp.MustCompile("(?s)```(\\w+)\n(.*?)```")
	namedFile = regexp.MustCompile(`^# (\S+\.toml)\n`)
	localLink = regexp.MustCompile(`\]\(([^)#:]*)(#[^)]*)?\)`)
	heading   = regexp.MustCompile(`(?m)^#+ (.*)`)
	// ofTheMachine matches what differs between two runs of a seeded command.
	ofTheMachine = regexp.MustCompile(`[\d.]+ s\b|threads \d+, kernel \w+`)
)

// TestDocsWork follows each page from top to bottom in an empty folder. It saves and checks each TOML block, saves each LP block,
// runs the cutwork commands of each sh block, and compares what they print with the output block that follows.
func TestDocsWork(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(checkout, "docs", "*.md"))
	for _, path := range append(pages, filepath.Join(checkout, "README.md")) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			page, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			for _, link := range localLink.FindAllStringSubmatch(codeBlock.ReplaceAllString(string(page), ""), -1) {
				checkLink(t, path, link[1], link[2])
			}
			if strings.Contains(string(page), "```console") {
				return // TestTutorialsWork follows it
			}
			folder, printed := t.TempDir(), ""
			for _, block := range codeBlock.FindAllStringSubmatch(string(page), -1) {
				if block[1] == "output" {
					wantPrinted(t, printed, block[2])
				}
				printed = followBlock(t, folder, block[1], block[2])
			}
		})
	}
}

func checkLink(t *testing.T, page, file, anchor string) {
	if file != "" {
		page = filepath.Join(filepath.Dir(page), file)
	}
	if _, err := os.Stat(page); err != nil {
		t.Errorf("a link is broken: %v", err)
	}
	if anchor == "" {
		return
	}
	content, _ := os.ReadFile(page)
	asAnchor := strings.NewReplacer(" ", "-", ",", "", "`", "", "'", "")
	if !slices.ContainsFunc(heading.FindAllStringSubmatch(string(content), -1), func(h []string) bool {
		return "#"+asAnchor.Replace(strings.ToLower(h[1])) == anchor
	}) {
		t.Errorf("%s has no heading %s", page, anchor)
	}
}

// wantPrinted looks for each part of what a page shows. A line of "..." divides the parts.
func wantPrinted(t *testing.T, printed, shown string) {
	for part := range strings.SplitSeq(shown, "\n...\n") {
		if !strings.Contains(ofTheMachine.ReplaceAllString(printed, ""), ofTheMachine.ReplaceAllString(part, "")) {
			t.Errorf("the page shows\n%s\nbut the commands print\n%s", part, printed)
		}
	}
}

func followBlock(t *testing.T, folder, language, code string) (printed string) {
	switch language {
	case "toml":
		name := "block.toml"
		if named := namedFile.FindStringSubmatch(code); named != nil {
			name = named[1]
		}
		if err := os.WriteFile(filepath.Join(folder, name), []byte(code), 0o600); err != nil {
			t.Fatal(err)
		}
		if !strings.HasSuffix(name, "-study.toml") { // the page itself runs those
			runLine(t, folder, "cutwork pipelines check "+name)
		}
	case "lp":
		name, _, _ := strings.Cut(strings.TrimPrefix(code, `\ `), "\n")
		if err := os.WriteFile(filepath.Join(folder, name), []byte(code), 0o600); err != nil {
			t.Fatal(err)
		}
	case "sh":
		for line := range strings.Lines(code) {
			if strings.HasPrefix(line, "cutwork ") {
				printed += runLine(t, folder, line)
			}
		}
	}
	return printed
}

// runLine runs plain words, perhaps followed by "> FILE" or a comment.
func runLine(t *testing.T, folder, line string) (printed string) {
	line, _, _ = strings.Cut(line, " #")
	command, redirect, _ := strings.Cut(line, " > ")
	var complaints strings.Builder
	cmd := exec.CommandContext(t.Context(), "cutwork", strings.Fields(command)[1:]...)
	cmd.Dir, cmd.Stderr = folder, &complaints
	output, err := cmd.Output()
	if err == nil && redirect != "" {
		err = os.WriteFile(filepath.Join(folder, strings.TrimSpace(redirect)), output, 0o600)
	}
	if err != nil {
		t.Fatalf("%s: %v\n%s", line, err, &complaints)
	}
	return complaints.String() + string(output)
}
