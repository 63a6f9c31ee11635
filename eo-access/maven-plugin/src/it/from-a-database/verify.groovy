def log = new File(basedir, 'build.log').text
assert log.contains('Added Book.')
assert log.contains('The database matches.')
assert log.contains('Found Emma')
assert !new File(basedir, 'src/main/java/shop/Book.java').exists()

// The second build finds nothing to do.
assert log.count('Generated the classes') == 1
assert log.contains('The classes are up to date.')
assert log.contains('Nothing to compile')
assert new File(basedir, 'target/schema.sql').text.startsWith('--liquibase')

assert new File(basedir, 'target/changes.sql').text.contains('create table')
assert log.contains('The database differs')
