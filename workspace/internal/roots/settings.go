// Package roots holds what the user asked to have searched: the folders, the
// settings, and globs as they apply in those folders.
//
// A [Config] is the request as it was made, with its folders as URIs. Resolving it
// gives a [Layout], in which each folder is a [Root]: a URI with its real path. A
// real path is one in which all symbolic links are resolved. A glob starts at a
// root, so it can test an absolute path only once it is bound to a layout. The
// bound glob is a [Filter].
//
// Configs and layouts never change once they are in use, so goroutines share them freely.
package roots

import (
	"slices"

	"findls/internal/decode"
	"findls/internal/glob"
)

// A Config is the workspace folders and the settings.
type Config struct {
	Folders  []string // URIs
	Settings Settings
}

// Settings say which files are searched and how they are read.
type Settings struct {
	Exclude        glob.Set
	UseIgnoreFiles bool
	FollowSymlinks bool
	MaxFileSize    int64
	CacheSize      int64
	CacheDir       string           // where the index is stored; empty if it is not stored
	Fallback       *decode.Encoding // for files that are not UTF-8
	Encodings      []EncodingRule   // the first that matches applies
	Poll           bool
}

// An EncodingRule declares the encoding of the files that match a glob.
type EncodingRule struct {
	Glob     glob.Glob
	Encoding *decode.Encoding
}

// DefaultSettings returns the settings of a user who has set none.
func DefaultSettings() Settings {
	return Settings{UseIgnoreFiles: true, MaxFileSize: 256 << 20, CacheSize: 256 << 20, Fallback: decode.Windows1252}
}

// Equal reports whether two configs ask for the same.
func (c *Config) Equal(other *Config) bool {
	return slices.Equal(c.Folders, other.Folders) && c.Settings.equal(&other.Settings)
}

func (s *Settings) equal(other *Settings) bool {
	return s.readsLike(other) &&
		slices.EqualFunc(s.Exclude, other.Exclude, glob.Glob.Equal) &&
		s.UseIgnoreFiles == other.UseIgnoreFiles &&
		s.FollowSymlinks == other.FollowSymlinks &&
		s.CacheSize == other.CacheSize &&
		s.CacheDir == other.CacheDir &&
		s.Poll == other.Poll
}

// readsLike compares the settings that say how a file is read.
func (s *Settings) readsLike(other *Settings) bool {
	return s.MaxFileSize == other.MaxFileSize &&
		s.Fallback == other.Fallback &&
		slices.EqualFunc(s.Encodings, other.Encodings, EncodingRule.equal)
}

func (r EncodingRule) equal(other EncodingRule) bool {
	return r.Glob.Equal(other.Glob) && r.Encoding == other.Encoding
}
