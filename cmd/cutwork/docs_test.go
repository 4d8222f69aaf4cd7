package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var checkout = filepath.Join("..", "..")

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
	asAnchor := strings.NewReplacer(" ", "-", ",", "", ".", "", "`", "", "'", "", "?", "")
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
