assert new File(basedir, 'build.log').text.contains('Book.plist:7: Book.title needs a whole number for width.')
