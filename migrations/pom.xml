<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.lintel</groupId>
    <artifactId>lintel</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>lintel-migrations</artifactId>
  <description>The Liquibase changelog</description>
</project>
