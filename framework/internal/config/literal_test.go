package config_test

import (
	"testing"

	"github.com/cutwork-dev/cutwork/framework/internal/config"
)

// A study hands each of its settings to a pipeline as KEY=LITERAL, so any value must come back as it went.
func TestLiteralWritesAnyValueOnOneLine(t *testing.T) {
	for _, text := range []string{
		`true`, `-3`, `0.5`, `"a \"b\""`, `"é\n"`, `[]`, `["a", "b"]`, `[[1, 2], [3]]`,
		`{ "a" = 1, "b" = { "c" = 2 } }`,
		`[{ "a" = 1 }, { "a" = 2 }]`,
		`[[{ "a" = 1 }], 2]`,
	} {
		if got := config.Literal(config.ParseLoose("", text).Value); got != text {
			t.Errorf("%s came back as %s", text, got)
		}
	}

	root, err := config.Parse("", "[[list]]\na = 1")
	if err != nil {
		t.Fatal(err)
	}
	if got := config.Literal(root.Child("list").Value); got != `[{ "a" = 1 }]` {
		t.Errorf("an array of tables came back as %s", got)
	}
}
