<configuration>
  <!-- Tomcat and Liquibase log through java.util.logging. -->
  <contextListener class="ch.qos.logback.classic.jul.LevelChangePropagator"/>

  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder class="ch.qos.logback.core.encoder.LayoutWrappingEncoder">
      <layout class="dev.lintel.base.telemetry.LogLines"/>
      <charset>UTF-8</charset>
    </encoder>
  </appender>

  <!-- A start that fails is explained once, by the command. -->
  <logger name="org.springframework.boot.SpringApplication" level="off"/>
  <logger name="org.springframework.boot.tomcat.servlet.DeferredServletContainerInitializers" level="off"/>
  <logger name="org.springframework.boot.diagnostics" level="off"/>
  <logger name="org.springframework.boot.web.server.servlet.context" level="error"/>
  <logger name="org.springframework.context.annotation" level="error"/>
  <logger name="liquibase" level="off"/>
  <logger name="org.postgresql" level="error"/>
  <!-- It warns of threads that would outlive a redeployment, which never happens here. -->
  <logger name="org.apache.catalina.loader" level="error"/>
  <!-- These would log what strangers send. -->
  <logger name="org.springframework.web.servlet.PageNotFound" level="error"/>

  <root level="warn">
    <appender-ref ref="console"/>
  </root>
</configuration>
