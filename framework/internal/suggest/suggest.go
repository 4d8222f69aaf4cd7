// Package suggest words the parts of error messages that show a way out.
package suggest

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Closest returns the known name that wrong is a likely slip for, if any.
func Closest(wrong string, known []string) (string, bool) {
	wrong = strings.ToLower(wrong)
	letters := utf8.RuneCountInString(wrong)
	closest, fewest := "", max(2, letters/3)+1
	for _, name := range known {
		lower := strings.ToLower(name)
		edits, its := levenshtein.ComputeDistance(wrong, lower), utf8.RuneCountInString(lower)
		if min(letters, its) >= 3 && (strings.Contains(lower, wrong) || strings.Contains(wrong, lower)) {
			edits = min(edits, 2) // an abbreviation
		}
		if edits < fewest && edits < max(letters, its)-its/3 {
			closest, fewest = name, edits
		}
	}
	return closest, closest != ""
}

// Hint returns the end of a message about an unknown name: the closest known
// name if there is one, or else all of them.
func Hint(wrong string, known []string) string {
	if closest, ok := Closest(wrong, known); ok {
		return fmt.Sprintf("; did you mean %q?", closest)
	}
	if len(known) == 0 {
		return ""
	}
	return "; choose from " + strings.Join(known, ", ")
}

// Describe shows a configuration value as its author would recognise it.
func Describe(value any) string {
	switch v := value.(type) {
	case string:
		return strconv.Quote(v)
	case []any:
		return "a list"
	case []map[string]any:
		return "a list of tables"
	case map[string]any:
		return "a table"
	default:
		return fmt.Sprint(v)
	}
}
