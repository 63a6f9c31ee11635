def names = { folder -> new File(basedir, folder).list().findAll { !it.contains('$') }.sort() }
def log = new File(basedir, 'build.log').text
assert log.contains('Generated the classes of 2 entities')

// Cap has gone, and the project now has a Pen of its own. The broken model has changed nothing.
assert names('target/generated-sources/eo/pens') == ['_Pen.java']
assert names('target/classes/pens') == ['Pen.class', 'Pens.class', '_Pen.class']
assert new File(basedir, 'target/classes/META-INF/eo/Pens.properties').text == 'Pen=pens.Pen\n'

assert log.contains("Pens.java:8: Cap.pen names the unknown entity 'Pan'")
