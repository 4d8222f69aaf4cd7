package pack

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
)

// schema is the version of a pack.
const schema = 1

// manifest is what a pack says of itself.
type manifest struct {
	Schema  int    `json:"schema"`
	Version string `json:"version"` // of the cutwork that made the pack
	// Checksums are those of the files that define the study. Runs, instances and plugins have checks of their own.
	Checksums map[string]string `json:"checksums"`
}

func checksum(content []byte) string { return fmt.Sprintf("sha256:%x", sha256.Sum256(content)) }

func readManifest(r io.Reader) (*manifest, error) {
	m := &manifest{}
	err := json.NewDecoder(io.LimitReader(r, 16<<20)).Decode(m)
	switch {
	case m.Schema > schema:
		return nil, errors.New("it was written by a newer cutwork; upgrade this one")
	case err != nil:
		return nil, fmt.Errorf("its %s is damaged: %w", manifestName, err)
	}
	return m, nil
}

// changedFiles returns the names of those that have been edited or removed since they were packed.
func (m *manifest) changedFiles(files fs.FS) (names []string) {
	if m == nil { // a caller has made the Pack, and not Unpack
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(m.Checksums)) {
		if content, err := fs.ReadFile(files, name); err != nil || checksum(content) != m.Checksums[name] {
			names = append(names, name)
		}
	}
	return names
}
