<?xml version="1.0" encoding="UTF-8"?>
<persistence xmlns="https://jakarta.ee/xml/ns/persistence" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
             xsi:schemaLocation="https://jakarta.ee/xml/ns/persistence https://jakarta.ee/xml/ns/persistence/persistence_3_2.xsd"
             version="3.2">
  <persistence-unit name="hibernate">
    <provider>org.hibernate.jpa.HibernatePersistenceProvider</provider>
    <class>eo.benchmarks.JpaEntities$Artist</class>
    <class>eo.benchmarks.JpaEntities$Album</class>
    <class>eo.benchmarks.JpaEntities$Track</class>
    <exclude-unlisted-classes/>
    <validation-mode>NONE</validation-mode>
    <properties>
      <property name="hibernate.jdbc.batch_size" value="1000"/>
      <property name="hibernate.cache.region.factory_class" value="jcache"/>
      <property name="hibernate.javax.cache.missing_cache_strategy" value="fail"/>
    </properties>
  </persistence-unit>
  <persistence-unit name="eclipselink">
    <provider>org.eclipse.persistence.jpa.PersistenceProvider</provider>
    <class>eo.benchmarks.JpaEntities$Artist</class>
    <class>eo.benchmarks.JpaEntities$Album</class>
    <class>eo.benchmarks.JpaEntities$Track</class>
    <exclude-unlisted-classes/>
    <validation-mode>NONE</validation-mode>
    <properties>
      <property name="eclipselink.weaving" value="true"/>
      <property name="eclipselink.jdbc.batch-writing" value="JDBC"/>
      <property name="eclipselink.jdbc.batch-writing.size" value="1000"/>
      <property name="eclipselink.cache.type.default" value="Full"/>
      <property name="eclipselink.persistence-context.flush-mode" value="commit"/>
      <property name="eclipselink.persistence-context.persist-on-commit" value="false"/>
      <property name="eclipselink.logging.level" value="SEVERE"/>
    </properties>
  </persistence-unit>
</persistence>
