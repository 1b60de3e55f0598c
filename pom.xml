<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.springframework.boot</groupId>
    <artifactId>spring-boot-starter-parent</artifactId>
    <version>4.2.0</version>
    <relativePath/>
  </parent>

  <groupId>dev.lintel</groupId>
  <artifactId>lintel</artifactId>
  <version>0.1.0-SNAPSHOT</version>
  <packaging>pom</packaging>
  <name>Lintel</name>
  <description>An OAuth 2.1 and OpenID Connect provider for products with many tenants</description>

  <modules>
    <module>stand-ins</module>
    <module>federation-stand-in</module>
    <module>keys</module>
    <module>migrations</module>
    <module>login-ui</module>
    <module>server</module>
    <module>bench</module>
  </modules>

  <properties>
    <java.version>17</java.version>
    <!-- Liquibase 5 is not open source. -->
    <liquibase.version>4.33.0</liquibase.version>
    <!-- The last releases of these two that run on Java 17. -->
    <error-prone.version>2.42.0</error-prone.version>
    <google-java-format.version>1.28.0</google-java-format.version>
    <google-cloud-kms.version>2.105.0</google-cloud-kms.version>
    <google-cloud-pubsub.version>1.160.0</google-cloud-pubsub.version>
    <!-- The release that the KMS client is built with. Spring Boot would pick a later one. -->
    <grpc-java.version>1.83.0</grpc-java.version>
    <cel.version>0.15.0</cel.version>
    <postgres.release>18.7.0</postgres.release>
    <nimbus-jose.version>10.9.1</nimbus-jose.version>
    <!-- Each has its own PostgreSQL. One works while the other waits for a browser or a job. -->
    <test.forks>2</test.forks>
    <!-- The second JIT compiler costs a short run more than it saves. Without it the code cache would be 48 MB. -->
    <test.jvm>-Xmx1g -Xmn256m -XX:MetaspaceSize=256m -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=240m --enable-native-access=ALL-UNNAMED</test.jvm>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <forkCount>${test.forks}</forkCount>
          <argLine>${test.jvm}</argLine>
        </configuration>
      </plugin>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.11.0</version>
        <configuration>
          <java>
            <includes>
              <include>src/*/java/**/*.java</include>
              <include>examples/*/src/main/java/**/*.java</include>
            </includes>
            <googleJavaFormat>
              <version>${google-java-format.version}</version>
            </googleJavaFormat>
          </java>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- What "./check full" adds. Left out of a plain build, so that the first start is quick. -->
    <profile>
      <id>strict</id>
      <properties>
        <maven.compiler.failOnWarning>true</maven.compiler.failOnWarning>
        <error-prone>-Xplugin:ErrorProne -Xep:StringSplitter:OFF</error-prone>
      </properties>
      <build>
        <plugins>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <executions>
              <execution>
                <phase>validate</phase>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <compilerArgs>
                <arg>-Xlint:deprecation,unchecked,rawtypes</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
              </compilerArgs>
              <annotationProcessorPaths>
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <version>${error-prone.version}</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId>
                  <artifactId>nullaway</artifactId>
                  <version>0.14.4</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
            <executions>
              <execution>
                <id>default-compile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${error-prone} -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=dev.lintel</arg>
                  </compilerArgs>
                </configuration>
              </execution>
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <compilerArgs combine.children="append">
                    <arg>${error-prone} -Xep:NullAway:OFF</arg>
                  </compilerArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- The formatter uses the compiler's internals, so a new JDK needs a new release of it. -->
    <profile>
      <id>new-jdk</id>
      <activation>
        <jdk>[21,)</jdk>
      </activation>
      <properties>
        <google-java-format.version>1.30.0</google-java-format.version>
      </properties>
    </profile>

    <!-- Native code comes per platform: the embedded PostgreSQL, whose build for macOS lags, and the Corretto provider. -->
    <profile>
      <id>linux-x64</id>
      <activation>
        <os><name>linux</name><arch>amd64</arch></os>
      </activation>
      <properties>
        <postgres.platform>linux-amd64</postgres.platform>
        <corretto.platform>linux-x86_64</corretto.platform>
      </properties>
    </profile>
    <profile>
      <id>linux-arm</id>
      <activation>
        <os><name>linux</name><arch>aarch64</arch></os>
      </activation>
      <properties>
        <postgres.platform>linux-arm64v8</postgres.platform>
        <corretto.platform>linux-aarch_64</corretto.platform>
      </properties>
    </profile>
    <profile>
      <id>mac-x64</id>
      <activation>
        <os><family>mac</family><arch>x86_64</arch></os>
      </activation>
      <properties>
        <postgres.platform>darwin-amd64</postgres.platform>
        <postgres.release>18.6.0</postgres.release>
        <corretto.platform>osx-x86_64</corretto.platform>
      </properties>
    </profile>
    <profile>
      <id>mac-arm</id>
      <activation>
        <os><family>mac</family><arch>aarch64</arch></os>
      </activation>
      <properties>
        <postgres.platform>darwin-arm64v8</postgres.platform>
        <postgres.release>18.6.0</postgres.release>
        <corretto.platform>osx-aarch_64</corretto.platform>
      </properties>
    </profile>
  </profiles>
</project>
