<?xml version="1.0" encoding="UTF-8"?>
<!-- The projects here take what they can from the repository of the build that runs them. -->
<settings>
  <profiles>
    <profile>
      <id>outer</id>
      <activation><activeByDefault>true</activeByDefault></activation>
      <repositories>
        <repository><id>outer</id><url>@localRepositoryUrl@</url><releases><checksumPolicy>ignore</checksumPolicy></releases></repository>
      </repositories>
      <pluginRepositories>
        <pluginRepository><id>outer</id><url>@localRepositoryUrl@</url><releases><checksumPolicy>ignore</checksumPolicy></releases></pluginRepository>
      </pluginRepositories>
    </profile>
  </profiles>
</settings>
