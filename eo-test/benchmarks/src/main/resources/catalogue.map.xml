<?xml version="1.0" encoding="utf-8"?>
<data-map xmlns="http://cayenne.apache.org/schema/10/modelMap" project-version="10">
  <db-entity name="artist">
    <db-attribute name="id" type="BIGINT" isPrimaryKey="true" isMandatory="true"/>
    <db-attribute name="name" type="VARCHAR" isMandatory="true" length="120"/>
  </db-entity>
  <db-entity name="album">
    <db-attribute name="id" type="BIGINT" isPrimaryKey="true" isMandatory="true"/>
    <db-attribute name="title" type="VARCHAR" isMandatory="true" length="160"/>
    <db-attribute name="artist_id" type="BIGINT" isMandatory="true"/>
  </db-entity>
  <db-entity name="track">
    <db-attribute name="id" type="BIGINT" isPrimaryKey="true" isMandatory="true"/>
    <db-attribute name="name" type="VARCHAR" isMandatory="true" length="200"/>
    <db-attribute name="composer" type="VARCHAR" length="220"/>
    <db-attribute name="milliseconds" type="INTEGER" isMandatory="true"/>
    <db-attribute name="unit_price" type="NUMERIC" isMandatory="true" length="10" scale="2"/>
    <db-attribute name="version" type="BIGINT" isMandatory="true"/>
    <db-attribute name="album_id" type="BIGINT" isMandatory="true"/>
    <db-key-generator>
      <db-generator-type>ORACLE</db-generator-type>
      <db-generator-name>track_seq</db-generator-name>
      <db-key-cache-size>1000</db-key-cache-size>
    </db-key-generator>
  </db-entity>
  <obj-entity name="Artist" className="eo.benchmarks.CayenneEntities$Artist" dbEntityName="artist">
    <obj-attribute name="name" type="java.lang.String" db-attribute-path="name"/>
  </obj-entity>
  <obj-entity name="Album" className="eo.benchmarks.CayenneEntities$Album" dbEntityName="album">
    <obj-attribute name="title" type="java.lang.String" db-attribute-path="title"/>
  </obj-entity>
  <obj-entity name="Track" className="eo.benchmarks.CayenneEntities$Track" lock-type="optimistic" dbEntityName="track">
    <obj-attribute name="name" type="java.lang.String" db-attribute-path="name"/>
    <obj-attribute name="composer" type="java.lang.String" db-attribute-path="composer"/>
    <obj-attribute name="milliseconds" type="int" db-attribute-path="milliseconds"/>
    <obj-attribute name="unitPrice" type="java.math.BigDecimal" db-attribute-path="unit_price"/>
    <obj-attribute name="version" type="long" lock="true" db-attribute-path="version"/>
  </obj-entity>
  <db-relationship name="albums" source="artist" target="album" toMany="true">
    <db-attribute-pair source="id" target="artist_id"/>
  </db-relationship>
  <db-relationship name="artist" source="album" target="artist">
    <db-attribute-pair source="artist_id" target="id"/>
  </db-relationship>
  <db-relationship name="tracks" source="album" target="track" toMany="true">
    <db-attribute-pair source="id" target="album_id"/>
  </db-relationship>
  <db-relationship name="album" source="track" target="album">
    <db-attribute-pair source="album_id" target="id"/>
  </db-relationship>
  <obj-relationship name="albums" source="Artist" target="Album" db-relationship-path="albums"/>
  <obj-relationship name="artist" source="Album" target="Artist" db-relationship-path="artist"/>
  <obj-relationship name="tracks" source="Album" target="Track" db-relationship-path="tracks"/>
  <obj-relationship name="album" source="Track" target="Album" db-relationship-path="album"/>
</data-map>
