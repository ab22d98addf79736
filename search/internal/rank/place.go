package rank

import (
	"slices"
	"strings"

	"findls/internal/paths"
)

// A Place is where a text is, as far as that makes its matches more relevant.
type Place struct {
	distance  int  // from where the user works
	secondary bool // it is a test, vendored or generated
}

// The distances. A closed file starts at inFolders. Each step up from the user's file to a folder
// that holds both adds two. A file that lies in a subfolder of that folder adds one more.
const (
	inNearText = iota
	inOpenDocument
	inFolders
	farthest = 63

	priorityBits = 7
)

// Priority is higher for a better place.
func (p Place) Priority() int { return int(Score(farthest - p.distance).thenIf(!p.secondary)) }

// A Text is what a Locator needs to know of a document or file.
type Text struct {
	Path     string
	InFolder string // its path from its workspace folder
	URI      string // if it is an open document
}

// A Locator finds the places of texts, for one goroutine. It is quickest when those
// of one folder come in a row.
type Locator struct {
	nearURI   string
	nearPaths []string // as given, and with links resolved

	folder   string // of the last text
	ofFolder Place
}

// NewLocator returns a Locator for a user who works at a file or folder. The URI may be empty.
func NewLocator(nearURI string) Locator {
	l := Locator{nearURI: nearURI}
	if given, isLocal := paths.FromURI(nearURI); isLocal {
		l.nearPaths = slices.Compact([]string{given, paths.Real(given)})
	}
	return l
}

// Place returns the place of a text.
func (l *Locator) Place(text Text) Place {
	place := l.RoughPlace(text)
	place.secondary = place.secondary || isSecondaryFile(paths.Base(text.Path))
	return place
}

// RoughPlace is Place without regard to the file's own name. It is quick enough for all files of a workspace.
func (l *Locator) RoughPlace(text Text) Place {
	name, inSameFolder := strings.CutPrefix(text.Path, l.folder)
	if l.folder == "" || !inSameFolder || strings.IndexByte(name, '/') >= 0 {
		l.folder = text.Path[:strings.LastIndexByte(text.Path, '/')+1]
		l.ofFolder = Place{distance: l.distanceTo(text.Path), secondary: inSecondaryFolder(text.InFolder)}
	}
	place := l.ofFolder
	switch {
	case slices.Contains(l.nearPaths, text.Path) || text.URI != "" && text.URI == l.nearURI:
		place.distance = inNearText
	case text.URI != "":
		place.distance = inOpenDocument
	}
	return place
}

// distanceTo gives the same for all files of a folder. How deep a subfolder is does
// not count, or a shallow folder of tests would beat the source beside it.
func (l *Locator) distanceTo(path string) int {
	nearest := farthest
	folder := paths.Parent(path)
	for _, above := range l.nearPaths {
		distance := inFolders
		for ; !paths.Within(above, folder) && distance < farthest; distance += 2 {
			above = paths.Parent(above)
		}
		if above != folder {
			distance++
		}
		nearest = min(nearest, distance)
	}
	return nearest
}

var (
	secondaryFolders = setOf(`test tests testdata __tests__ __mocks__ __snapshots__ spec fixtures selftests e2e
		vendor _vendor vendored third_party third-party thirdparty 3rdparty node_modules bower_components site-packages pods
		generated __generated__ dist`)
	secondaryFiles = setOf("conftest.py tests.py tests.rs package-lock.json pnpm-lock.yaml go.sum")
	// secondaryEndings come just before the extension.
	secondaryEndings = strings.Fields(`_test _tests _unittest -test .test _spec .spec Test Tests
		.pb .pb.gw _pb2 _pb2_grpc .min .bundle .gen _gen .g .generated _generated .designer .Designer`)
	secondaryBeginnings = strings.Fields("test_ test- zz_generated")
)

func inSecondaryFolder(path string) bool {
	for folder := range strings.SplitSeq(path[:max(0, strings.LastIndexByte(path, '/'))], "/") {
		folder = strings.ToLower(folder)
		if secondaryFolders[folder] || strings.HasSuffix(folder, "_test") || strings.HasSuffix(folder, ".tests") {
			return true
		}
	}
	return false
}

func isSecondaryFile(name string) bool {
	dot := strings.LastIndexByte(name, '.')
	if dot < 0 {
		dot = len(name)
	}
	stem, extension := name[:dot], name[dot:]
	return secondaryFiles[name] || extension == ".lock" || extension == ".map" || extension == ".snap" ||
		slices.ContainsFunc(secondaryEndings, func(ending string) bool { return strings.HasSuffix(stem, ending) }) ||
		slices.ContainsFunc(secondaryBeginnings, func(beginning string) bool { return strings.HasPrefix(stem, beginning) })
}
