import java.lang.classfile.ClassFile;
import java.lang.classfile.constantpool.ClassEntry;
import java.lang.classfile.constantpool.FieldRefEntry;
import java.lang.classfile.constantpool.InterfaceMethodRefEntry;
import java.lang.classfile.constantpool.MemberRefEntry;
import java.lang.classfile.constantpool.PoolEntry;
import java.lang.constant.ClassDesc;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Resolves every jOOQ class and member that some folders of class files name, against the jOOQ on the class path. The
 * JVM does that only when a line first runs, so tests alone would miss some. Needs JDK 25.
 */
class Linkage {
    private static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();

    public static void main(String[] folders) throws Exception {
        Set<String> checked = new TreeSet<>();
        Set<String> broken = new TreeSet<>();
        for (String folder : folders) {
            for (Path file : classFiles(folder)) {
                var model = ClassFile.of().parse(file);
                String user = model.thisClass().asInternalName().replace('/', '.');
                boolean usesJooq = false;
                for (PoolEntry entry : model.constantPool()) {
                    String name = jooqName(entry);
                    if (name != null) {
                        usesJooq = true;
                        checked.add(name);
                        try {
                            resolve(entry);
                        } catch (ReflectiveOperationException | LinkageError | TypeNotPresentException e) {
                            broken.add(user + " needs " + name);
                        }
                    }
                }
                if (usesJooq) {
                    // Reflection runs the verifier, which notices a type that has lost a supertype.
                    Class.forName(user, false, Linkage.class.getClassLoader()).getDeclaredMethods();
                }
            }
        }
        Object version = Class.forName("org.jooq.Constants").getField("VERSION").get(null);
        System.out.println("jOOQ " + version + ": " + checked.size() + " references, " + broken.size() + " broken");
        broken.forEach(line -> System.out.println("  " + line));
        System.exit(checked.isEmpty() || !broken.isEmpty() ? 1 : 0);
    }

    private static List<Path> classFiles(String folder) throws Exception {
        try (Stream<Path> files = Files.walk(Path.of(folder))) {
            return files.filter(file -> file.toString().endsWith(".class")).toList();
        }
    }

    private static String jooqName(PoolEntry entry) {
        return switch (entry) {
            case ClassEntry type when type.asInternalName().contains("org/jooq/") -> type.asInternalName();
            case MemberRefEntry member when member.owner().asInternalName().startsWith("org/jooq/") ->
                member.owner().asInternalName() + "." + member.name() + " " + member.type();
            default -> null;
        };
    }

    private static void resolve(PoolEntry entry) throws ReflectiveOperationException {
        if (entry instanceof ClassEntry type) {
            LOOKUP.accessClass(load(type.asSymbol()));
            return;
        }
        MemberRefEntry member = (MemberRefEntry) entry;
        Class<?> owner = load(member.owner().asSymbol());
        String name = member.name().stringValue();
        if (member instanceof FieldRefEntry field) {
            if (owner.getField(name).getType() != load(field.typeSymbol())) {
                throw new NoSuchFieldException(name);
            }
            return;
        } else if (owner.isInterface() != member instanceof InterfaceMethodRefEntry) {
            throw new IncompatibleClassChangeError(owner.getName());
        }
        MethodType type = MethodType.fromMethodDescriptorString(member.type().stringValue(), null);
        if (name.equals("<init>")) {
            LOOKUP.findConstructor(owner, type);
            return;
        }
        try {
            LOOKUP.findVirtual(owner, name, type);
        } catch (IllegalAccessException isStatic) {
            LOOKUP.findStatic(owner, name, type);
        }
    }

    private static Class<?> load(ClassDesc type) throws ReflectiveOperationException {
        return type.resolveConstantDesc(LOOKUP);
    }
}
